using System.Runtime.CompilerServices;
using Cohilp.Model;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>
/// Some stores' parts of each demand at fixed parameters, in single precision. Their revenues at other appeals then take a tenth
/// of the time that working out the decay again would.
/// </summary>
internal sealed class PullTable
{
    // Each takes 4 bytes.
    private const long MostEntries = 350_000_000;

    // A fixed number, so that sums are the same on any number of threads.
    private const int Chunks = 16;

    private readonly StoreSet _stores;
    private readonly RunClock _clock;
    private readonly int[] _columnOf;

    // By row: each listed store's part, and that of all else which pulls.
    private readonly Vector256<float>[][] _parts;
    private readonly Lanes[] _rest;

    /// <param name="stores">All stores.</param>
    /// <param name="listed">Those whose appeals may change.</param>
    /// <param name="clock">The threads.</param>
    /// <exception cref="InputException">The table would be too large.</exception>
    public PullTable(StoreSet stores, int[] listed, RunClock clock)
    {
        var rows = stores.Market.Demand.Length;
        if ((long)rows * Simd.Width * listed.Length is > MostEntries and var entries)
        {
            throw new InputException(
                Invariant(
                    $"anchoring would take {entries:N0} pairs of a demand and a store, past the limit of {MostEntries:N0}"
                )
            );
        }

        _stores = stores;
        _clock = clock;
        Listed = listed;
        _columnOf = [.. stores.Stores.Select((_, store) => Array.IndexOf(listed, store))];
        _parts = Array.ConvertAll(stores.Market.Demand, _ => new Vector256<float>[listed.Length]);
        _rest = new Lanes[rows];
    }

    /// <summary>By column, its store.</summary>
    public int[] Listed { get; }

    /// <summary>Whether no customer with demand has anywhere else to go, so that the listed stores always share the same total.</summary>
    public bool IsClosed =>
        _rest
            .Zip(_stores.Market.Demand)
            .All(row => !Simd.Any(Vector512.GreaterThan(row.First * row.Second, Lanes.Zero)));

    public void Fill(FitObjective objective, double[] numbers) =>
        objective.Tally(
            numbers,
            () => true,
            (model, row, _) =>
            {
                model.MoveTo(row);
                var rest = Vector512.MinNative(model.RelativeOutside, Simd.All(Limits.Magnitude));
                for (var n = 0; n < model.Count; n++)
                {
                    if (_columnOf[model.Store(n)] is >= 0 and var column)
                    {
                        _parts[row][column] = Vector256.Narrow(model.Part(n).GetLower(), model.Part(n).GetUpper());
                    }
                    else
                    {
                        rest += model.Part(n);
                    }
                }

                _rest[row] = rest;
            }
        );

    /// <summary>By column, its revenue if each appeal were multiplied by e to the power of a shift.</summary>
    public double[] Revenues(double[] shifts)
    {
        var factors = Array.ConvertAll(shifts, Math.Exp);
        var sums = new Lanes[Chunks][];
        _clock.ForEach(Chunks, (chunk, _) =>
        {
            sums[chunk] = new Lanes[factors.Length];
            for (var row = chunk * _parts.Length / Chunks; row < (chunk + 1) * _parts.Length / Chunks; row++)
            {
                AddRow(row, factors, sums[chunk]);
            }
        });
        _clock.ThrowIfStopped();
        return [.. factors.Select((factor, column) => factor * sums.Sum(chunk => Vector512.Sum(chunk[column])))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Widened(Vector256<float> parts) =>
        Vector512.Create(Vector256.WidenLower(parts), Vector256.WidenUpper(parts));

    private void AddRow(int row, double[] factors, Lanes[] sums)
    {
        var parts = _parts[row];
        var total = _rest[row];
        for (var column = 0; column < parts.Length; column++)
        {
            total += Widened(parts[column]) * factors[column];
        }

        var perPull = Vector512.GreaterThan(total, Lanes.Zero) & (_stores.Market.Demand[row] / total);
        for (var column = 0; column < parts.Length; column++)
        {
            sums[column] += Widened(parts[column]) * perPull;
        }
    }
}
