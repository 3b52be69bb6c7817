using System.CommandLine;

namespace SteinerReopt.Benchmarks.Processes;

internal static class ScaleCommand
{
    public static Command Create()
    {
        var program = new Argument<string>("program") { Description = "The published steiner-reopt." };
        var command = new Command("scale", "Solves generated street graphs of 200,000 and 2,000,000 edges.")
        {
            program,
        };
        command.SetAction(parsed =>
        {
            DirectoryInfo scratch = Directory.CreateTempSubdirectory();
            string file = Path.Combine(scratch.FullName, "streets.gr");
            string path = parsed.GetRequiredValue(program);
            Console.WriteLine("| Edges | Terminals | First tree | Limit | Run | Certified gap | Peak memory |");
            Console.WriteLine("|---|---|---|---|---|---|---|");
            for (int edges = 200_000; edges <= 2_000_000; edges *= 10)
            {
                File.WriteAllText(file, GeneratedGraphs.Streets(edges, terminals: edges / 100));
                Answer first = Answer.Of(path, 10, "solve", file, "--rounds", "0");
                foreach (int limit in (int[])[10, 60])
                {
                    Answer full = Answer.Of(path, limit, "solve", file, "--threads", "2");
                    Console.WriteLine(
                        $"| {edges:N0} | {edges / 100:N0} | {first.Run.Seconds:F2} s | {limit} s "
                            + $"| {full.Run.Seconds:F1} s | {100 * full.Gap:F2}% | {full.Run.PeakMiB:F0} MiB |"
                    );
                }
            }

            scratch.Delete(recursive: true);
        });
        return command;
    }
}
