using Azure;
using Azure.Identity;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace SteinerReopt.Workflow.Storage;

/// <summary>Blob operations with their conditions spelled out: the SDK's default is that the last writer wins.</summary>
internal static class Blobs
{
    public static BlobRequestConditions IfAbsent => new() { IfNoneMatch = ETag.All };

    /// <summary>The condition that a blob is still as it was read, which may be absent.</summary>
    public static BlobRequestConditions IfUnchanged(ETag? version) => version is null ? IfAbsent : new() { IfMatch = version };

    public static BinaryData ContentOf(Action<Stream> write)
    {
        var bytes = new MemoryStream();
        write(bytes);
        return new BinaryData(bytes.GetBuffer().AsMemory(0, (int)bytes.Length));
    }

    /// <returns>Null if there is no such blob.</returns>
    public static async Task<BlobDownloadResult?> TryReadAsync(this BlobClient blob, CancellationToken cancellation)
    {
        try
        {
            return await blob.DownloadContentAsync(cancellation);
        }
        catch (RequestFailedException fault) when (fault.Status == 404)
        {
            return null;
        }
    }

    /// <returns>Null if there is no such blob.</returns>
    public static async Task<BlobProperties?> TryInspectAsync(this BlobClient blob, CancellationToken cancellation)
    {
        try
        {
            return await blob.GetPropertiesAsync(cancellationToken: cancellation);
        }
        catch (RequestFailedException fault) when (fault.Status == 404)
        {
            return null;
        }
    }

    /// <returns>False if the condition failed. That can also mean that an earlier try of this very write got through.</returns>
    public static async Task<bool> TryWriteAsync(this BlobClient blob, BinaryData content, BlobRequestConditions? condition, CancellationToken cancellation)
    {
        var headers = new BlobHttpHeaders { ContentType = blob.Name.EndsWith(".json", StringComparison.Ordinal) ? "application/json" : "application/octet-stream" };
        try
        {
            await blob.UploadAsync(content, new BlobUploadOptions { Conditions = condition, HttpHeaders = headers }, cancellation);
            return true;
        }
        catch (RequestFailedException fault) when (fault.Status == 412 || fault.ErrorCode == BlobErrorCode.BlobAlreadyExists)
        {
            return false;
        }
    }

    public static IAsyncEnumerable<BlobItem> ListAsync(this BlobContainerClient container, string? prefix, CancellationToken cancellation) =>
        container.GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, cancellation);

    /// <summary>Whether storage or the way to it failed, so that the same call may work later.</summary>
    public static bool IsStorageFault(this Exception fault) => fault switch
    {
        RequestFailedException or AuthenticationFailedException or HttpRequestException or TimeoutException or IOException => true,

        // The SDK reports a network timeout as a cancellation, and gathers its tries in an aggregate.
        AggregateException { InnerException: OperationCanceledException } => true,
        _ => fault.InnerException?.IsStorageFault() ?? false,
    };

    /// <summary>One line about a fault. The SDK's full message lists the request's headers.</summary>
    public static string Summary(this Exception fault) =>
        (fault is AggregateException { InnerException: { } inner } ? inner : fault).Message.Split('\n')[0].Trim();
}
