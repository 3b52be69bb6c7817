using System.Text.Json.Serialization;
using SteinerReopt.Graphs;

namespace SteinerReopt.Rounds;

/// <summary>
/// Bytes that are too many for a state's JSON, and that only one batch needs. The JSON has just their name, and a
/// driver that stores states keeps the bytes under that.
/// </summary>
/// <param name="Round">The round that made them.</param>
/// <param name="Hash">Of the bytes, so that two copies of a batch write the same under one name.</param>
internal sealed record Parcel(int Round, Guid Hash, int Length)
{
    /// <summary>Null after a trip through JSON, until the driver has fetched them.</summary>
    [JsonIgnore]
    public byte[]? Bytes { get; set; }

    /// <summary>Whether no driver has stored the bytes yet.</summary>
    [JsonIgnore]
    public bool IsNew { get; set; }

    public static Parcel Of(byte[] bytes, int round) =>
        new(round, Fingerprint.Of(bytes), bytes.Length) { Bytes = bytes, IsNew = true };
}
