using System.IO.Compression;
using Cohilp.Reports;
using Cohilp.Serve.Scenarios;

namespace Cohilp.Serve.Jobs;

/// <summary>A scenario as a file, written by the same code as the command line's.</summary>
internal static class Exports
{
    /// <param name="reading">The market.</param>
    /// <param name="scored">The scenario.</param>
    /// <param name="extension">xlsx, geojson, html, or zip for an instance and a plan.</param>
    public static byte[] Of(InstanceReading reading, Scored scored, string extension)
    {
        var (instance, result) = scored;
        var folder = Directory.CreateTempSubdirectory("cohilp-").FullName;
        try
        {
            string Named(string name) => Path.Combine(folder, name);
            switch (extension)
            {
                case "xlsx" or "geojson":
                    ResultFile.CheckWritable(instance, Named($"plan.{extension}"));
                    ResultFile.Write(instance, result, Named($"plan.{extension}"));
                    break;
                case "html":
                    HtmlReport.WritePlan(reading.For(instance), result, Named("plan.html"));
                    break;
                case "zip":
                    InstanceFile.Write(instance, Named("both/instance.json"));
                    ResultFile.Write(instance, result, Named("both/plan.json"));
                    ZipFile.CreateFromDirectory(Named("both"), Named("plan.zip"));
                    break;
                default:
                    throw new InputException("a scenario is exported as xlsx, geojson, html or zip");
            }

            return File.ReadAllBytes(Named($"plan.{extension}"));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
