using System.ComponentModel;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Algebra;
using Cohilp.Model.Algebra.Writers;

namespace Cohilp.Formats;

/// <summary>Writes algebraic models for other solvers: .lp, .gms or .nl, by the file's extension.</summary>
public static class ModelFile
{
    /// <summary>Writes any model.</summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(AlgebraicModel model, string path) => Write(model, path, [], model.Midpoint);

    /// <summary>Writes a formulation. Names use the sites' numbers; comments in .lp and .gms give their ids.</summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(Formulation formulation, string path) =>
        Write(
            formulation.Model,
            path,
            [
                $"Cohilp, {Spelling.Of(formulation.Kind)} formulation of {formulation.Instance.Name}",
                "x_i_h: site i opens at level h. A_h: the attractiveness of level h.",
                .. formulation.Instance.Sites.Select((site, index) => $"site {index + 1}: {site.Id}"),
            ],
            formulation.InteriorPoint
        );

    /// <summary>A path's extension in lower case. It refuses one that cannot be written.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string Extension(string path) => FileFaults.Extension(path, ".lp", ".gms", ".nl");

    private static void Write(AlgebraicModel model, string path, string[] comments, Func<double[]> start) =>
        AtomicFile.WriteText(
            path,
            Extension(path) switch
            {
                ".lp" => writer => new LpFile(model).Write(writer, comments),
                ".gms" => writer => GamsFile.Write(writer, model, comments),
                _ => (Action<TextWriter>)(writer => new NlFile(writer, model, start()).Write()),
            }
        );
}
