using SteinerReopt.Changes;
using SteinerReopt.Formats.Reading;
using SteinerReopt.Planning;

namespace SteinerReopt.Formats.Requests;

/// <summary>Reads a request's files and puts them together.</summary>
internal sealed class RequestLoader(Request request)
{
    private readonly Settings _settings = new(request);
    private readonly List<string> _warnings = [];

    public LoadedRequest Load()
    {
        Source graph = Open("graph") ?? throw new InputException("A graph is needed");
        GraphFile file = GraphFile.Read(graph);
        if (!file.HasTerminals) throw graph.Error(null, "it names no terminals; give them with --terminals");
        Network before = file.Network;
        if (Open("tree") is not { } treeSource) return new LoadedRequest(before, before, new Problem(before.Instance, _settings.Solve), _warnings);
        List<ChangeLine> lines = ReadChanges();
        int[] tree = TreeFile.Read(treeSource).Resolve(before);
        var changes = new ChangeSet(before);
        foreach (ChangeLine line in lines) changes.Add(line);
        (Problem problem, Network after) = changes.Apply(tree, _settings.Solve);
        int[] kept = changes.KeptEdges(problem.After, problem.OldTree!);
        return new LoadedRequest(before, after, problem, _warnings)
        {
            Built = kept.Length > 0 ? new BuiltNetwork(problem, changes.Changes, 1, kept) : null,
        };
    }

    private List<ChangeLine> ReadChanges()
    {
        List<ChangeLine> lines = Open("changes") is { } source ? ChangeLine.Read(source) : [];
        foreach (RequestValue option in request.Options)
        {
            if (option.Name == "change" && ChangeLine.Parse("--change", null, option.Value) is { } line) lines.Add(line);
        }

        return lines;
    }

    private Source? Open(string role) => request.FilesOf(role) is [var file] ? new Source(file, _settings.CodePage, _warnings) : null;
}
