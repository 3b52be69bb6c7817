using static SteinerReopt.Formats.Geo.Systems.Spheroid;

namespace SteinerReopt.Formats.Geo.Systems;

/// <summary>
/// The datums that are known by name, since few files say how theirs lies to WGS 84. The shifts and their accuracies
/// are those that the national surveys publish, and that EPSG records.
/// </summary>
internal static class Datums
{
    /// <summary>A satellite datum that has drifted from WGS 84 by no more than about a metre.</summary>
    private static readonly DatumShift Same = new(Accuracy: 1);

    /// <summary>A satellite datum whose continent has carried it further.</summary>
    private static readonly DatumShift Drifted = new(Accuracy: 2);

    private static readonly DatumShift Swiss = new(1, 674.374, 15.056, 405.346);
    private static readonly DatumShift Saxon = new(1, 612.4, 77, 440.2, -0.054, 0.057, -2.797, 2.55);
    private static readonly DatumShift French = new(2, -168, -60, 320);
    private static readonly DatumShift Slovak = new(1, 485, 169.5, 483.8, 7.786, 4.398, 4.103);
    private static readonly DatumShift Irish = new(1, 482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15);

    public static readonly Datum World = Known(
        4326,
        "WGS 84",
        "D_WGS_1984|World Geodetic System 1984",
        Wgs84,
        new DatumShift(Accuracy: 0)
    );

    public static readonly Datum Europe = European(
        4258,
        "ETRS89",
        "D_ETRS_1989|European Terrestrial Reference System 1989"
    );

    public static readonly Datum[] All =
    [
        World,
        Europe,
        European(4171, "RGF93", "D_RGF_1993|Reseau Geodesique Francais 1993|Reseau Geodesique Francais 1993 v1"),
        European(4619, "SWEREF99", "D_SWEREF99"),
        European(10690, "EUREF-FIN", "EUREF-FIN"),
        European(4173, "IRENET95", "D_IRENET95"),
        European(6706, "RDN2008", "D_Rete_Dinamica_Nazionale_2008"),
        European(9702, "ETRF2000-PL", "ETRF2000_Poland"),
        European(4180, "EST97", "D_Estonia_1997"),
        European(4661, "LKS92", "D_Latvia_1992|Latvian geodetic coordinate system 1992"),
        European(4669, "LKS94", "D_Lithuania_1994|Lithuania 1994 (ETRS89)"),
        European(4761, "HTRS96", "D_Croatian_Terrestrial_Reference_System"),
        European(4765, "Slovenia 1996", "D_Slovenia_Geodetic_Datum_1996"),
        Modern(4674, "SIRGAS 2000", "D_SIRGAS_2000|Sistema de Referencia Geocentrico para las AmericaS 2000"),
        Modern(4167, "NZGD2000", "D_NZGD_2000|New Zealand Geodetic Datum 2000"),
        Modern(4612, "JGD2000", "D_JGD_2000|Japanese Geodetic Datum 2000"),
        Modern(6668, "JGD2011", "D_JGD_2011|Japanese Geodetic Datum 2011|Japanese Geodetic Datum 2024"),
        Modern(
            4737,
            "Korea 2000",
            "D_Korea_2000|Geocentric datum of Korea|Korea Geodetic Datum 2002|Korean Geodetic Datum 2002"
        ),
        Modern(3824, "TWD97", "D_TWD_1997|Taiwan Datum 1997"),
        Modern(4490, "CGCS2000", "D_China_2000"),
        Known(4757, "SVY21", "D_SVY21", Wgs84, Same),
        Known(4148, "Hartebeesthoek94", "D_Hartebeesthoek_1994", Wgs84, Same),
        American(4269, "NAD83", "D_North_American_1983|North American Datum 1983"),
        American(4152, "NAD83(HARN)", "D_North_American_1983_HARN|NAD83 (High Accuracy Reference Network)"),
        American(4759, "NAD83(NSRS2007)", "D_NAD_1983_NSRS2007|NAD83 (National Spatial Reference System 2007)"),
        American(6318, "NAD83(2011)", "D_NAD_1983_2011|NAD83 (National Spatial Reference System 2011)"),
        American(4617, "NAD83(CSRS)", "D_North_American_1983_CSRS|NAD83 Canadian Spatial Reference System"),
        Known(4283, "GDA94", "D_GDA_1994|Geocentric Datum of Australia 1994", Grs80, Drifted),
        Known(7844, "GDA2020", "GDA2020|Geocentric Datum of Australia 2020", Grs80, Same),
        Known(
            4314,
            "DHDN",
            "D_Deutsches_Hauptdreiecksnetz",
            Bessel,
            Saxon with
            {
                Accuracy = 2,
                Area = new(9.92, 50.2, 15.04, 54.74),
            },
            new(3, 598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7)
        ),
        Known(4745, "RD/83", "D_Rauenberg_1983|Rauenberg Datum/83", Bessel, Saxon),
        Known(
            4746,
            "PD/83",
            "D_Potsdam_1983|Potsdam Datum/83",
            Bessel,
            new DatumShift(1, 599.4, 72.4, 419.2, -0.062, -0.022, -2.723, 6.46)
        ),
        Known(
            4178,
            "Pulkovo 1942(83)",
            "D_Pulkovo_1942_Adj_1983",
            Krassowsky,
            new DatumShift(2, 24, -123, -94, 0.02, -0.25, -0.13, 1.1)
        ),
        Known(
            4312,
            "MGI",
            "D_MGI|Militar-Geographische Institut",
            Bessel,
            new DatumShift(1.5, 577.326, 90.129, 463.919, 5.137, 1.474, 5.297, 2.4232)
        ),
        Known(4150, "CH1903+", "D_CH1903+", Bessel, Swiss),
        Known(4149, "CH1903", "D_CH1903", Bessel, Swiss with { Accuracy = 1.5 }),
        Known(
            4289,
            "Amersfoort",
            "D_Amersfoort",
            Bessel,
            new DatumShift(1, 565.4171, 50.3319, 465.5524, -0.398957, 0.343988, -1.8774, 4.0725)
        ),
        Known(
            4313,
            "BD72",
            "D_Belge_1972|Reseau National Belge 1972",
            Hayford,
            new DatumShift(1, -106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747)
        ),
        Known(
            4181,
            "LUREF",
            "D_Luxembourg_1930|Luxembourg Reference Frame",
            Hayford,
            new DatumShift(1, -189.6806, 18.3463, -42.7695, -0.33746, -3.09264, 2.53861, 0.4598)
        ),
        Known(4275, "NTF", "D_NTF|Nouvelle Triangulation Francaise", Clarke1880, French),
        Known(4807, "NTF (Paris)", "Nouvelle_Triangulation_Francaise_(Paris)", Clarke1880, French) with
        {
            Family = "NTF",
        },
        Known(
            4277,
            "OSGB36",
            "D_OSGB_1936|Ordnance Survey of Great Britain 1936",
            Airy,
            new DatumShift(2, 446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489)
        ),
        Known(4299, "TM65", "D_TM65", AiryModified, Irish),
        Known(4300, "TM75", "D_TM75|Geodetic Datum of 1965", AiryModified, Irish),
        Known(
            4156,
            "S-JTSK",
            "D_S_JTSK|System of the Unified Trigonometrical Cadastral Network",
            Bessel,
            Slovak with
            {
                Area = new(16.8, 47.7, 18, 48.7),
            },
            Slovak with
            {
                Area = new(18, 47.7, 22.6, 49.3),
            },
            new(1, 572.213, 85.334, 461.94, 4.9732, 1.529, 5.2484, 3.5378)
        ),
        Known(
            4237,
            "HD72",
            "D_Hungarian_1972|Hungarian Datum 1972",
            Grs67,
            new DatumShift(1, 52.684, -71.194, -13.975, -0.312, -0.1063, -0.3729, 1.0191)
        ),
        Known(
            4265,
            "Monte Mario",
            "D_Monte_Mario",
            Hayford,
            new(4, -168.6, -34, 38.6, -0.374, -0.679, -1.379, -9.48) { Area = new(8, 38.8, 9.9, 41.3) },
            new(4, -50.2, -50.4, 84.8, -0.69, -2.012, 0.459, -28.08) { Area = new(12.3, 36.6, 15.6, 38.35) },
            new(4, -104.1, -49.1, -9.9, 0.971, -2.917, 0.714, -11.68)
        ),
        Known(
            4121,
            "GGRS87",
            "D_GGRS_1987|Greek Geodetic Reference System 1987",
            Grs80,
            new DatumShift(1, -199.87, 74.79, 246.62)
        ),
        Known(
            4230,
            "ED50",
            "D_European_1950|European Datum 1950",
            Hayford,
            new DatumShift(10, -87, -98, -121) { Area = new(-10, 35, 28, 72) }
        ),
        // NAD27 bends by tens of metres across the continent, which only a grid of corrections can follow.
        Known(4267, "NAD27", "D_North_American_1927|North American Datum 1927", Clarke1866),
    ];

    public static Datum? WithCode(int code) => Array.Find(All, datum => datum.Code == code);

    /// <summary>The known datum on a spheroid with one of the names, in any dialect of WKT; or null.</summary>
    /// <param name="names">That of the datum, then that of its geographic system.</param>
    public static Datum? Named(Spheroid spheroid, params string[] names)
    {
        string[] keys = Array.ConvertAll(names, KeyOf);
        Datum[] fitting = Array.FindAll(All, datum => datum.Spheroid.IsLike(spheroid));
        foreach (string key in keys)
        {
            if (
                Array.Find(fitting, datum => datum.Spellings.Append(datum.Name).Select(KeyOf).Contains(key)) is
                { } named
            )
                return named;
        }

        // Each country has its own realization of ETRS89, and all lie within centimetres of each other.
        string[] stems = ["etrs", "etrf", "euref", "gcsetrs"];
        bool isEuropean = keys.Any(key => stems.Any(stem => key.StartsWith(stem, StringComparison.Ordinal)));
        return isEuropean && fitting.Contains(Europe) ? Europe : null;
    }

    /// <summary>Esri puts D_ before a name, and WKT 2 puts "ensemble" after some.</summary>
    private static string KeyOf(string name) =>
        WktNode.Key(name is ['D', '_', ..] ? name[2..] : name).Replace("ensemble", "", StringComparison.Ordinal);

    private static Datum Modern(int code, string name, string spellings) => Known(code, name, spellings, Grs80, Same);

    private static Datum European(int code, string name, string spellings) =>
        Modern(code, name, spellings) with
        {
            Family = "ETRS89",
        };

    private static Datum American(int code, string name, string spellings) =>
        Known(code, name, spellings, Grs80, Drifted) with
        {
            Family = "NAD83",
        };

    private static Datum Known(
        int code,
        string name,
        string spellings,
        Spheroid spheroid,
        params DatumShift[] shifts
    ) => new(name, spheroid, shifts) { Code = code, Spellings = spellings.Split('|') };
}
