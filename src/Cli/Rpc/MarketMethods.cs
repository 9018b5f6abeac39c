using Cohilp.Cli.Options;
using Cohilp.Formats;
using Cohilp.Formats.Json;
using Cohilp.Formats.Tables;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Rpc;

/// <summary>The methods that read a market, and tell what is in it.</summary>
internal sealed class MarketMethods(Handles handles)
{
    public object Load(JsonValue parameters, CancellationToken cancellation)
    {
        // The client may change the working directory while the market is loaded.
        var given = parameters.WithKeys("path", "settings")["path"];
        var path =
            given.Text() is [_, ..] text && !text.Contains('\0')
                ? Path.GetFullPath(text)
                : throw given.Fault("this is no path");
        var settings = parameters.Optional("settings")?.Map(value => value.Text()) ?? [];
        var reading = InstanceFile.Load(path, new ReadingOptions { Settings = settings }, cancellation);
        return new
        {
            Market = handles.Add("market", new LoadedMarket(reading, path, settings)),
            reading.Instance.Name,
            reading.Summary,
            reading.Warnings,
        };
    }

    public object Describe(JsonValue parameters)
    {
        var market = handles.Get<LoadedMarket>(parameters.WithKeys("market"), "market");
        var instance = market.Reading.Instance;
        return new
        {
            Levels = instance.Levels.Length,
            Entries = market.Vectors.Entries.Select(entry => new
            {
                Site = entry.Id,
                entry.Design,
                Opens = instance.Horizon is null ? (int?)null : entry.Opens,
            }),
        };
    }

    /// <summary>A table that the market does without has no columns.</summary>
    public object Table(JsonValue parameters)
    {
        var market = handles.Get<LoadedMarket>(parameters.WithKeys("market", "name"), "market");
        var name = Columns.TableNamed(parameters["name"].Text())
            ?? throw parameters["name"].Fault($"a market has no table {Wording.Quote(parameters["name"].Text())}");
        var table = market.Reading.Tables().FirstOrDefault(table => table.Name == name);
        return new { Columns = table?.Header ?? [], Rows = table?.Rows.ToArray() ?? [] };
    }
}
