namespace SteinerReopt.Workflow.Orchestration;

internal enum OrchestrationState
{
    Absent,
    Active,
    Ended,
}

/// <summary>The durable engine as its clients see it: through the Functions host, or directly.</summary>
internal interface IOrchestrations
{
    /// <summary>Starts the job's orchestration, unless one is active.</summary>
    Task StartAsync(string jobId, CancellationToken cancellation);

    Task<OrchestrationState> StateOfAsync(string jobId, CancellationToken cancellation);

    /// <summary>Deletes the orchestration's history, if it has one.</summary>
    Task PurgeAsync(string jobId, CancellationToken cancellation);
}
