using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// A subproblem that a suspended <see cref="BranchAndCut"/> has left, with all that it takes to go on anywhere. Running
/// jobs store these bytes, so a release that lays them out differently must still read this layout.
/// </summary>
/// <param name="Bound">In the input's costs. None of its trees that are below the limit costs less.</param>
/// <param name="Kernel">Its packed kernel. The branches of one kernel share the array.</param>
/// <param name="Search">How far its search had come, with the relaxation if it had one.</param>
internal sealed record OpenProblem(long Bound, byte[] Kernel, byte[] Search)
{
    /// <summary>Whether it is a branch, or lies in one. Not stored.</summary>
    public bool IsInBranch { get; init; }

    public static byte[] Pack(IReadOnlyList<OpenProblem> problems) =>
        Packing.Pack(writer =>
        {
            writer.WriteNumber(problems.Count);
            for (int i = 0; i < problems.Count; i++)
            {
                bool sharesKernel = i > 0 && problems[i].Kernel == problems[i - 1].Kernel;
                writer.WriteNumber(problems[i].Bound);
                writer.WriteBlock(sharesKernel ? [] : problems[i].Kernel);
                writer.WriteBlock(problems[i].Search);
            }
        });

    public static OpenProblem[] Unpack(byte[] packed)
    {
        using BinaryReader reader = Packing.Unpack(packed);
        var problems = new OpenProblem[reader.ReadInt()];
        for (int i = 0; i < problems.Length; i++)
        {
            long bound = reader.ReadLong();
            byte[] kernel = reader.ReadBlock();
            problems[i] = new OpenProblem(bound, kernel is [] ? problems[i - 1].Kernel : kernel, reader.ReadBlock());
        }

        return problems;
    }
}
