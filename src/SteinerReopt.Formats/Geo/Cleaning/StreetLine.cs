using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>One line of a layer, as cleaning takes it.</summary>
/// <param name="Feature">Its feature's place in the caller's list. The lines of a feature follow one another.</param>
/// <param name="Points">In the layer's own coordinates and direction.</param>
/// <param name="Level">0 on the ground, more on a bridge and less in a tunnel.</param>
/// <param name="Rate">Its price per metre. Where lines run together, the cheapest becomes the street.</param>
internal readonly record struct StreetLine(int Feature, string Id, Position[] Points, int Level, double Rate);
