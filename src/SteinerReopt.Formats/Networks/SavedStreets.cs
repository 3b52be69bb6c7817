using SteinerReopt.Graphs;

namespace SteinerReopt.Formats.Networks;

/// <summary>
/// What version 3 of a <see cref="SavedNetwork"/> adds at its end: the service rate, each edge's street, the sites, the
/// findings and the existing lines.
/// </summary>
internal static class SavedStreets
{
    public static bool HasAny(Layout layout) =>
        layout.ServiceRate is not null
        || layout.Findings.Count + layout.Existing.Count > 0
        || Array.Exists(layout.Streets, street => street is not null)
        || Array.Exists(layout.Sites, site => site is not null);

    /// <param name="edges">Those that are saved, ascending.</param>
    public static void Write(BinaryWriter writer, Layout layout, int[] edges, int vertexCount)
    {
        writer.Write(layout.ServiceRate is not null);
        writer.Write(layout.ServiceRate ?? 0);
        foreach (int edge in edges)
            Write(writer, layout.StreetOf(edge));
        writer.WriteList(Arrays.Identity(layout.Sites.Length > 0 ? vertexCount : 0), at =>
            Write(writer, layout.SiteOf(at))
        );
        writer.WriteList(layout.Findings, finding => Write(writer, finding));
        ExistingLine[] existing = layout.ExistingIn(edge =>
            Array.BinarySearch(edges, edge) is >= 0 and var at ? [at] : []
        );
        writer.WriteList(existing, line =>
        {
            writer.Write(line.Id);
            writer.WriteList(line.Edges, writer.Write);
        });
    }

    /// <exception cref="FormatException">The data is damaged.</exception>
    public static Layout Read(BinaryReader reader, Layout layout, int edgeCount)
    {
        bool hasRate = reader.ReadBoolean();
        decimal rate = reader.ReadDecimal();
        if (rate < 0)
            throw new FormatException();
        return layout with
        {
            ServiceRate = hasRate ? rate : null,
            Streets = [.. Enumerable.Range(0, edgeCount).Select(_ => ReadStreet(reader))],
            Sites = reader.ReadList(() => ReadSite(reader)),
            Findings = reader.ReadList(() => ReadFinding(reader)),
            Existing = reader.ReadList(() => new ExistingLine(reader.ReadString(), reader.ReadList(ReadEdge))),
        };

        int ReadEdge() => reader.ReadNumber(most: edgeCount - 1);
    }

    private static void Write(BinaryWriter writer, Street? street)
    {
        writer.Write(street is not null);
        if (street is null)
            return;
        writer.Write(street.Id);
        writer.Write(street.Name ?? "");
        writer.Write(street.IsBackward);
    }

    private static Street? ReadStreet(BinaryReader reader) =>
        reader.ReadBoolean() ? new Street(reader.ReadString(), reader.ReadOptionalText(), reader.ReadBoolean()) : null;

    private static void Write(BinaryWriter writer, Site? site)
    {
        writer.Write(site is not null);
        if (site is null)
            return;
        writer.Write(site.Name ?? "");
        writer.Write(site.Parts.Length);
        foreach (Position[] part in site.Parts)
            writer.WritePositions(part);
        writer.Write(site.Attributes.Length);
        foreach ((string name, string value) in site.Attributes)
        {
            writer.Write(name);
            writer.Write(value);
        }
    }

    private static Site? ReadSite(BinaryReader reader)
    {
        if (!reader.ReadBoolean())
            return null;
        var site = new Site(reader.ReadOptionalText(), reader.ReadList(reader.ReadKnownPositions))
        {
            Attributes = reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadString())),
        };
        bool hasPoints = site.Parts.Length > 0 && Array.TrueForAll(site.Parts, part => part.Length > 0);
        return hasPoints ? site : throw new FormatException();
    }

    private static void Write(BinaryWriter writer, Finding finding)
    {
        writer.Write((int)finding.Kind);
        writer.WritePosition(finding.At);
        writer.Write(finding.Metres);
        writer.Write(finding.Street);
        writer.Write(finding.Other);
    }

    private static Finding ReadFinding(BinaryReader reader)
    {
        var kind = (FindingKind)reader.ReadInt32();
        var finding = new Finding(
            kind,
            reader.ReadPosition(),
            reader.ReadDouble(),
            reader.ReadString(),
            reader.ReadString()
        );
        bool isSound = Enum.IsDefined(kind) && finding.At.IsKnown && finding.Metres is >= 0 and <= Limits.Coordinate;
        return isSound ? finding : throw new FormatException();
    }
}
