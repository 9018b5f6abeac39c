using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Roads.Reading;
using Cohilp.Formats.Roads.Trips;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>
/// The roads of a market that was written with its travel times. They lie in a folder of their own, draw the map, and
/// give new places their times.
/// </summary>
internal static class KeptRoads
{
    /// <summary>Returns the folder's name. One that exists is never overwritten, since another file may name it.</summary>
    public static string SaveBeside(string file, RoadSource roads)
    {
        var stem = $"{Path.GetFileNameWithoutExtension(file)}-road-map-{roads.Fingerprint()}";
        var folder = Path.Combine(Path.GetDirectoryName(file) ?? "", stem);
        if (!Directory.Exists(folder))
        {
            AtomicFile.WriteFolder(folder, roads.Save);
        }

        return stem;
    }

    /// <summary>Null, with a warning, where the roads are gone. The market's own times hold without them.</summary>
    /// <param name="market">The market's file or folder.</param>
    /// <param name="name">The folder in it, or beside it.</param>
    /// <param name="parts">The market.</param>
    /// <param name="account">Takes the warning.</param>
    public static RoadMap? Open(string market, string? name, InstanceParts parts, Account account)
    {
        if (name is null || parts.Distances is not { Metric: Metric.Matrix, IsGeographic: true })
        {
            return null;
        }

        // Only a plain name is followed, so that a file from elsewhere can point at nothing else on this machine.
        var folder = Path.Combine(Directory.Exists(market) ? market : Path.GetDirectoryName(market) ?? "", name);
        var isThere = Path.GetFileName(name) == name && !name.StartsWith('.') && Directory.Exists(folder);
        var quiet = new Account(null) { Work = account.Work };
        if (!isThere || RoadSource.Find(new TableSet(folder, [], quiet, isConfined: true)) is not { } source)
        {
            account.Warn(
                $"{market}: its road map {Wording.Quote(name)} is not there, so maps show no roads and new places get no times."
            );
            return null;
        }

        account.Files.UnionWith(quiet.Files);
        Point[] customers = [.. parts.Customers.Select(customer => customer.Location.GetValueOrDefault())];
        return new RoadMap(
            new Router(source.Prepare(), TravelProfile.OffRoadSpeed(source.Mode), customers),
            customers,
            source
        );
    }
}
