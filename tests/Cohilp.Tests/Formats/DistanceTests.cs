using Cohilp.Formats.Tables;
using Cohilp.Formats.Tables.Routes;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Tests;

/// <summary>Travel times as routing tools write them.</summary>
public sealed class DistanceTests : ShopWorkspace
{
    private static readonly string[][] Pairs =
    [
        ["ash", "dock", "3.5"],
        ["ash", "Süd", "8"],
        ["elm", "dock", "12"],
        ["elm", "Süd", "4.25"],
    ];

    public DistanceTests() => Places("ash", "elm", "dock", "Süd");

    [Theory]
    [InlineData("from_id,to_id,travel_time_p25,travel_time_p50", "{0},{1},1,{2}")]
    [InlineData("origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost", "{0},{1},1,1,1,{2}")]
    [InlineData("InputID,TargetID,Distance", "{0},{1},{2}")]
    [InlineData("ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Minutes", "1,{0} - {1},1,2,1,{2}")]
    [InlineData(",origin,destination,duration", "0,{0},{1},{2}")]
    [InlineData("\"origin\" \"destination\" \"time\"", "\"1\" \"{0}\" \"{1}\" {2}")]
    [InlineData("Wohnort,Filiale,Fahrt", "{0},{1},{2}")]
    [InlineData("customer,facility,distance", "{1},{0},{2}")]
    [InlineData("Drive times,2024\norigin,destination,minutes", "{0},{1},{2}")]
    [InlineData("", "{0},{1},{2}")]
    [InlineData("from,to,minutes\nash,elm,99\ndock,ash,77\ndock,Süd,1", "{0},{1},{2}")]
    public void LongTablesReadTheSame(string header, string row) =>
        ReadsRight(
            $"{header}\n{string.Join('\n', Pairs.Select(pair => string.Format(CultureInfo.InvariantCulture, row, pair)))}"
        );

    [Theory]
    [InlineData("store,ash,elm\ndock,3.5,12\nSüd,8,4.25")]
    [InlineData("\"dock\",\"Süd\"\n\"ash\",3.5,8\n\"elm\",12,4.25")]
    [InlineData(",ash,elm,dock,Süd\nash,0,9,3.5,8\nelm,9,0,12,4.25\ndock,1,1,0,1\nSüd,1,1,1,0")]
    [InlineData("Source:,OSRM\nzone,dock,Su\u0308d\nash,3.5,8\nelm,12,4.25\nTotal,15.5,12.25")]
    [InlineData("zone,dock,Süd\nash,0:03:30,0 days 00:08:00\nelm,12 mins,PT4M15S")]
    [InlineData("zone;dock;Süd\nash;3,500;8\nelm;12;4,25")]
    [InlineData("from,to,time\nash,dock,3.5\nash,Süd,8\ndock,elm,12\nSüd,elm,4.25\nash,elm,1")]
    public void OtherShapesReadTheSame(string table) => ReadsRight(table);

    [Theory]
    [InlineData(",origin,7,8\n0,1,3.5,8\n1,0,12,4.25")]
    [InlineData("from,to,time\n1.0,7.0,3.5\n1.0,8.0,8\n0.0,7.0,12\n0.0,8.0,4.25")]
    [InlineData("\"\",\"X7\",\"X8\"\n\"1\",3.5,8\n\"0\",12,4.25")]
    public void NumberedPlacesReadTheSame(string table)
    {
        Places("1", "0", "7", "8");
        ReadsRight(table);
    }

    [Theory]
    [InlineData("zone,S1,R2\n1,3,4\n2,4,3", "S1")]
    [InlineData("1,3,4\n2,4,3", "no header")]
    [InlineData("from,to,minutes,km\n1,3,5,6", "distances.distance")]
    [InlineData("from,to,time\n1,3,3:30", "h:mm:ss")]
    [InlineData("from;to;time\n1;3;1.250", "ambiguous")]
    [InlineData("from,to,time\n1,3,-1", "between 0")]
    public void WhatCouldBeReadTwoWaysIsRefused(string table, string cause)
    {
        Places("1", "2", "3", "4");
        Table("distances.csv", table);
        Check.Refused(() => Read(), "distances.csv", cause);
    }

    [Theory]
    [InlineData("None")]
    [InlineData("NULL")]
    [InlineData("2147483647")]
    [InlineData("1.79769313486232e+308")]
    public void NoRouteIsUnreachable(string cell)
    {
        Table("distances.csv", $"zone,dock,Süd\nash,{cell},8\nelm,12,4.25");
        Assert.Equal(double.PositiveInfinity, Read().Distances.ToSites[0][0]);
        Warned("1 pair");
    }

    [Fact]
    public void TheWholeTableDecidesTheDirectionAndTheDecimalMark()
    {
        // The first 100 rows fit either way, and their numbers could be either.
        Table("customers.csv", "id,demand\n" + string.Join('\n', Enumerable.Range(1, 12).Select(id => $"{id},1")));
        Table("sites.csv", "id\n" + string.Join('\n', Enumerable.Range(1, 11)));
        Remove("competitors.csv");
        var rows =
            from customer in Enumerable.Range(1, 12)
            from site in Enumerable.Range(1, 11)
            select $"{site};{customer};{site},{customer:000}";
        Table("distances.csv", $"from;to;km\n{string.Join('\n', rows)}0");
        Assert.Equal(3.005, Read().Distances.ToSites[4][2]);
    }

    [Fact]
    public void ASiteAndACompetitorThatShareANumberAreAskedAboutUnlessNamedApart()
    {
        Places("ash", "elm", "1", "1");
        Table("distances.csv", "zone,1\nash,3.5\nelm,12");
        Assert.Equal(3.5, Answered("share the id \"1\"")[0].Distances.ToCompetitors[0][0]);

        ReadsRight("zone,1,competitor:1\nash,3.5,8\nelm,12,4.25");
    }

    [Fact]
    public void TheQuickWayToANumberGivesTheNearestDouble()
    {
        var random = RandomInstances.Seeded(1);
        string[] numbers =
        [
            .. Enumerable
                .Range(0, 2000)
                .Select(n => Math.Round(1e4 * random.NextDouble(), n % 15).ToString(CultureInfo.InvariantCulture)),
        ];
        using var row = new DelimitedRows("", new StringReader(string.Join(';', numbers)), ';');
        row.MoveNext();
        var cells = new DistanceCells(
            DecimalMark.Point,
            new Cohilp.Formats.Tables.Cells.MissingCodes(new(), "distances"),
            (_, _, cause) => new InputException(cause)
        );
        Check.Each(numbers, (number, column) =>
            Assert.Equal(double.Parse(number, CultureInfo.InvariantCulture), cells.Read(row, column))
        );
    }

    private void Places(string first, string second, string site, string competitor)
    {
        Table("customers.csv", $"id,demand\n{first},10\n{second},20");
        Table("sites.csv", $"id\n{site}");
        Table("competitors.csv", $"id,attractiveness\n{competitor},5");
    }

    private void ReadsRight(string table)
    {
        Table("distances.csv", table);
        var distances = Read().Distances;
        Assert.Equal([3.5, 12, 8, 4.25], distances.ToSites.Concat(distances.ToCompetitors).SelectMany(row => row));
    }
}
