using SteinerReopt.Formats;
using SteinerReopt.Search;

namespace SteinerReopt.Workflow.Jobs;

/// <summary>A job's input as a worker holds it in memory.</summary>
internal sealed class LoadedJob(LoadedRequest request)
{
    private readonly Lazy<IRounds> _rounds = new(() => Search.Rounds.For(request.Problem));

    public LoadedRequest Request => request;

    /// <summary>Shared by all the job's activities in this process, with its scratch space.</summary>
    public IRounds Rounds => _rounds.Value;
}
