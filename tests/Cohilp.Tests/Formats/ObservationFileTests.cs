namespace Cohilp.Tests;

/// <summary>The tables of a calibration.</summary>
public sealed class ObservationFileTests : ShopWorkspace
{
    [Fact]
    public void AttributesAreReadForSitesAndCompetitors()
    {
        var attributes = Attributes("Parking,store,Metro\n120,mart,0\n40,yard,1");
        Assert.Equal(["Parking", "Metro"], attributes.Names.AsEnumerable());
        Assert.Equal([120.0, 0], attributes.Values[new StoreKey(false, 0)].ToArray());
        Assert.Equal([40.0, 1], attributes.Values[new StoreKey(true, 1)].ToArray());
    }

    [Theory]
    [InlineData("store\nmart", "no column beside")]
    [InlineData("store,parking,parking\nmart,1,2", "two columns")]
    [InlineData("store,parking\nmart,1\nmart,2", "listed twice")]
    [InlineData("store,parking\nmart,3\nyard,ample", "not a number")]
    [InlineData("store,parking\nmall,1", "\"mall\"")]
    public void BadAttributesAreRefusedByCause(string table, string cause) =>
        Check.Refused(() => Attributes(table), "attributes.csv", cause);

    [Fact]
    public void AnIdOfBothChainsHasToSayWhoseItIs()
    {
        Table("sites.csv", "id,lon,lat\nmart,11.52,48.12");
        Check.Refused(() => Attributes("store,parking\nmart,1"), "row 2", "both a site and a competitor");
        Assert.Equal([new StoreKey(true, 0)], Attributes("store,parking\nsite:mart,1").Values.Keys);
    }

    [Fact]
    public void VisitsWithoutAServiceAreForTheFirst()
    {
        Table("levels.csv", "name,fixed_cost,attractiveness_cost\nshop,50,2\nhall,90,3");
        Table("customers.csv", "id,lon,lat,demand1,demand2\nash,11.5,48.1,300,20");
        Table("competitors.csv", "id,lon,lat,level,attractiveness\nmart,11.56,48.14,2,9");
        var path = Put("visits.csv", "customer,store,visits\nash,mart,3\n");
        var observed = ObservationFile.Read(path, Read(), warn: Warnings.Add);
        Assert.Equal(new Visits(0, new StoreKey(false, 0), 3), observed.Visits.Single());
        Warned("all visits are for service 1");
    }

    [Fact]
    public void AtThePoleOfTheDecayAVisitElsewhereIsImpossible()
    {
        Table("competitors.csv", "id,lon,lat,attractiveness\nnear,11.5,48.1,9\nfar,11.7,48.3,5");
        var instance = Read("decay.offset=0", "choice.ours=all", "choice.theirs=all");
        var path = Put("visits.csv", "customer,store,visits\nelm,far,1\nash,near,3\nash,far,2\n");
        Check.Refused(() => Calibration.Fit(instance, ObservationFile.Read(path, instance)), "row 4", "offset");
    }

    private StoreAttributes Attributes(string table) =>
        ObservationFile.ReadAttributes(Put("attributes.csv", table + "\n"), Read());
}
