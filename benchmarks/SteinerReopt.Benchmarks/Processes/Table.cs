using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace SteinerReopt.Benchmarks.Processes;

internal static class Table
{
    /// <summary>A CSV file's rows, by column name.</summary>
    public static List<Dictionary<string, string>> Read(string path)
    {
        using var reader = new CsvReader(File.OpenText(path), new CsvConfiguration(CultureInfo.InvariantCulture) { TrimOptions = TrimOptions.Trim });
        return [.. reader.GetRecords<dynamic>().Select(row => ((IDictionary<string, object>)row).ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    public static decimal Number(this Dictionary<string, string> row, string column) => decimal.Parse(row[column], CultureInfo.InvariantCulture);

    public static double Quantile(this IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)(share * (sorted.Length - 1) + 0.5)];
    }
}
