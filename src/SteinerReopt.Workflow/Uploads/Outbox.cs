using Azure;
using Azure.Storage.Blobs;
using SteinerReopt.Workflow.Jobs;
using SteinerReopt.Workflow.Storage;

namespace SteinerReopt.Workflow.Uploads;

/// <summary>Puts an upload's result or error beside its name in the results container, and takes away the other of the two.</summary>
internal sealed class Outbox(Containers containers)
{
    /// <summary>A blob's name holds 1,024 characters, and a result's name is the upload's and a suffix.</summary>
    public static int MaxUploadNameLength => 1024 - ResultSuffix.Length;

    private const string ResultSuffix = ".result.json";
    private const string ErrorSuffix = ".error.json";

    public Task WriteResultAsync(Upload upload, BinaryData result, CancellationToken cancellation) => WriteAsync(upload, ResultSuffix, ErrorSuffix, result, cancellation);

    public Task WriteErrorAsync(Upload upload, Refusal error, CancellationToken cancellation) =>
        WriteAsync(upload, ErrorSuffix, ResultSuffix, new UploadError(error.Status, error.Title, error.Detail).ToBlob(), cancellation);

    private async Task WriteAsync(Upload upload, string suffix, string otherSuffix, BinaryData content, CancellationToken cancellation)
    {
        string name = upload.Name[..Math.Min(upload.Name.Length, MaxUploadNameLength)];
        BlobClient target = containers.Results.GetBlobClient(name + suffix);
        BlobClient other = containers.Results.GetBlobClient(name + otherSuffix);
        while (true)
        {
            // The versions are read before the upload is checked. If it is replaced after the check and its job is quicker, the conditions fail.
            ETag? version = (await target.TryInspectAsync(cancellation))?.ETag;
            ETag? otherVersion = (await other.TryInspectAsync(cancellation))?.ETag;
            if (await containers.Inbox.GetBlobClient(upload.Name).TryInspectAsync(cancellation) is { } now && Inbox.Spelling(now.ETag) != upload.ETag) return;
            try
            {
                if (otherVersion is not null) await other.DeleteIfExistsAsync(conditions: Blobs.IfUnchanged(otherVersion), cancellationToken: cancellation);
            }
            catch (RequestFailedException fault) when (fault.Status == 412)
            {
                continue;
            }

            if (await target.TryWriteAsync(content, Blobs.IfUnchanged(version), cancellation)) return;

            // Another process may be closing the same job.
            if (await target.TryReadAsync(cancellation) is { } written && written.Content.ToMemory().Span.SequenceEqual(content)) return;
        }
    }
}

/// <summary>An error blob: an RFC 9457 problem, as POST would have answered.</summary>
internal sealed record UploadError(int Status, string Title, string Detail) : Stored;
