using System.CommandLine;

namespace SteinerReopt.Benchmarks.Processes;

internal static class ProofCommand
{
    public static Command Create()
    {
        Argument<string> program = CommonArguments.Program();
        var graphs = new Argument<FileInfo[]>("graphs") { Description = "By default, generated ones." };
        Option<double> limit = CommonArguments.Limit(300);
        var command = new Command("proof", "Two threads against one, on long proofs.") { program, graphs, limit };
        command.SetAction(parsed =>
        {
            DirectoryInfo scratch = Directory.CreateTempSubdirectory();
            string file = Path.Combine(scratch.FullName, "graph.gr");
            Answer Solve(string threads) =>
                Answer.Of(
                    parsed.GetRequiredValue(program),
                    parsed.GetValue(limit),
                    "solve",
                    file,
                    "--threads",
                    threads
                );

            Console.WriteLine("| Graph | One thread | Two threads | Times as fast |\n|---|---|---|---|");
            foreach ((string name, string text) in GeneratedGraphs.LongProofs(parsed.GetValue(graphs)!))
            {
                File.WriteAllText(file, text);
                Answer one = Solve("1");
                Answer two = Solve("2").Checked(name, one.LowerBound, one.Cost);

                bool areProved = one.IsProved && two.IsProved;
                if (areProved && !one.Edges.SequenceEqual(two.Edges))
                    throw new WrongAnswerException($"{name}: one thread and two gave different trees");
                string gain = areProved ? $"{one.Run.Seconds / two.Run.Seconds:F2}" : "not proved within the limit";
                Console.WriteLine($"| {name} | {one.Run.Seconds:F1} s | {two.Run.Seconds:F1} s | {gain} |");
            }

            scratch.Delete(recursive: true);
        });
        return command;
    }
}
