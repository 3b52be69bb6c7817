using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Simplex;

// A suspended proof stores its rows and basis. Values, reduced costs and factors follow from those.
internal sealed partial class DualSimplex
{
    /// <summary><see cref="Solve"/> must follow, and goes on from the basis that was written.</summary>
    public static DualSimplex Read(BinaryReader reader)
    {
        var simplex = new DualSimplex(reader.ReadRaw<double>());
        reader.ReadRaw<bool>().CopyTo(simplex._isDropped, 0);

        int rows = reader.ReadInt();
        for (int row = 0; row < rows; row++)
        {
            int demand = (int)reader.ReadLong();
            simplex.AddRow(reader.ReadRaw<Term>(), demand);
            simplex._variables[simplex._columnCount + row] = new Variable
            {
                Cost = reader.ReadDouble(),
                Age = reader.ReadInt(),
                Index = None,
            };
        }

        for (int i = 0; i < rows; i++)
        {
            simplex._basis[i] = reader.ReadInt();
            simplex._weights[i] = reader.ReadSingle();
            simplex._variables[simplex._basis[i]].Index = i;
        }

        return simplex;
    }

    public void Write(BinaryWriter writer)
    {
        var costs = new double[_columnCount];
        for (int column = 0; column < costs.Length; column++)
            costs[column] = _variables[column].Cost;
        writer.WriteRaw<double>(costs);
        writer.WriteRaw<bool>(_isDropped);

        writer.WriteNumber(Matrix.RowCount);
        for (int row = 0; row < Matrix.RowCount; row++)
        {
            writer.WriteNumber(Matrix.Demand(row));
            writer.WriteRaw(Matrix.Row(row));
            writer.Write(_variables[_columnCount + row].Cost);
            writer.WriteNumber(_variables[_columnCount + row].Age);
        }

        for (int i = 0; i < Matrix.RowCount; i++)
        {
            writer.WriteNumber(_basis[i]);
            writer.Write((float)_weights[i]);
        }
    }
}
