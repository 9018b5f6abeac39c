using System.Diagnostics;
using Cohilp.Experiments.Tables;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Screen;

/// <summary>
/// One line of live progress, redrawn in place and erased at the end. A client gets its figures in place of it.
/// </summary>
internal sealed class StatusLine : IDisposable
{
    public const string Erase = "\r\u001b[K";
    private const int RedrawMilliseconds = 150;
    private readonly Lock _drawing = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Timer? _timer;
    private TextWriter? _writer;
    private IClient? _client;
    private string _title;
    private SolveProgress? _progress;

    public StatusLine(TextWriter? writer, string title = "", IClient? client = null)
    {
        _client = client;
        _title = title;
        _writer = writer;
        _timer = writer is null && client is null ? null : new Timer(_ => Draw());
        _timer?.Change(RedrawMilliseconds, Timeout.Infinite);
    }

    public void Begin(string title)
    {
        _title = Wording.Printable(title);
        _progress = null;
        _clock.Restart();
    }

    public void Retitle(string title) => _title = Wording.Printable(title);

    public void Update(SolveProgress progress) => _progress = progress;

    public void Dispose()
    {
        lock (_drawing)
        {
            _timer?.Dispose();

            // A run that was over before its first line still shows where it ended.
            if (_progress is not null)
            {
                _client?.Show(new Status(_title, _clock.Elapsed.TotalSeconds, _progress));
            }

            _writer?.Write(Erase);
            _writer = null;
            _client = null;
        }
    }

    private void Draw()
    {
        var figures = _progress is { } progress
            ? $"  best {TextTable.Amount(progress.Profit)}  bound {TextTable.Amount(progress.Bound)}  gap "
                + $"{TextTable.Gap(progress.Gap)}"
            : "";
        lock (_drawing)
        {
            _client?.Show(new Status(_title, _clock.Elapsed.TotalSeconds, _progress));

            // Wrapping is off while it is drawn, so that a narrow terminal still has one line to erase.
            _writer?.Write(
                Invariant($"{Erase}\u001b[?7l{_title}  {_clock.Elapsed.TotalSeconds:F1} s{figures}\u001b[?7h")
            );

            // The next line is timed from here, so that none pile up behind a reader who is busy.
            _timer?.Change(RedrawMilliseconds, Timeout.Infinite);
        }
    }
}
