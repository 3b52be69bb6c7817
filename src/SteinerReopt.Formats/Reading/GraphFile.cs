namespace SteinerReopt.Formats.Reading;

/// <summary>What a graph file holds.</summary>
/// <param name="HasTerminals">The file says which the terminals are, even if that is none.</param>
internal sealed record GraphFile(Network Network, bool HasTerminals)
{
    public static GraphFile Read(Source source)
    {
        if (SavedNetwork.Marks(source.Bytes.Span)) return new(SavedNetwork.Read(source), HasTerminals: true);
        if (source.FirstByte == 0) throw source.Error(null, "the file is empty");
        return new StpReader(source).Read();
    }
}
