namespace Cohilp.Tests;

/// <summary>A small invented market as clean tables, to vary.</summary>
public abstract class TableWorkspace : Workspace
{
    protected static IReadOnlyDictionary<string, string> Clean { get; } =
        new Dictionary<string, string>
        {
            ["levels"] = "name,fixed_cost,attractiveness_cost,max_open\nexpress,9000,60.5,2\nsupermarket,40000,200,\n",
            ["customers"] =
                "id,lon,lat,demand1,demand2\n0607.10,29.01,41.02,41350,1200\nÜsküdar,29.125,41.03,987,640\nc3,28.95,41.1,1234567,20.25\n",
            ["sites"] =
                "id,lon,lat,open,levels,attractiveness\nA,29,41,,,\nB,29.1,41.05,express,,20\nC,28.97,41.08,,2,\n",
            ["competitors"] = "id,lon,lat,level,attractiveness\nC,28.97,41.08,supermarket,20\nR,29.05,41.01,1,7.5\n",
            ["distances"] =
                "customer,facility,distance\n0607.10,A,1500.5\n0607.10,B,7000\n0607.10,C,6400\n0607.10,R,3100\nÜsküdar,A,9000\nÜsküdar,B,2500\nÜsküdar,C,12000\nÜsküdar,R,5000\n"
                + "c3,A,11000\nc3,B,13000\nc3,C,2750\nc3,R,12500\n",
            ["settings"] = "key,value\nname,shore\ndecay.offset,500\n",
        };

    protected List<string> Warnings { get; } = [];

    /// <summary>Writes the folder "market". A table that is varied to null is left out.</summary>
    protected string Folder(Func<string, string, string?>? vary = null, System.Text.Encoding? encoding = null)
    {
        Directory.CreateDirectory(At("market"));
        Array.ForEach(Directory.GetFiles(At("market")), File.Delete);
        foreach (var (name, clean) in Clean)
        {
            if ((vary is null ? clean : vary(name, clean)) is { } text)
            {
                File.WriteAllText(At($"market/{name}.csv"), text, encoding ?? new System.Text.UTF8Encoding(false));
            }
        }

        return At("market");
    }

    protected string FolderWith(string table, string from, string to) =>
        Folder((name, text) => name == table ? text.Replace(from, to, StringComparison.Ordinal) : text);

    protected string Canonical(string path, params (string Key, string Value)[] settings) =>
        InstanceFile.ToJson(InstanceFile.Read(path, settings.ToDictionary(), Warnings.Add));
}
