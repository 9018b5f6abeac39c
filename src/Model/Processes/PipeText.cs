using System.Text;

namespace Cohilp.Model.Processes;

/// <summary>
/// Reads another program's pipe as it fills, so that the program never blocks. Of a flood it keeps the end.
/// </summary>
internal sealed class PipeText
{
    private const int MostCharacters = 16 << 20;

    private readonly StringBuilder _text = new();

    public PipeText(StreamReader pipe, Action<string>? onText) =>
        Reading = Task.Factory.StartNew(
            () => Drain(pipe, onText),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>Ends when the last process that could write has closed the pipe.</summary>
    public Task Reading { get; }

    public string Text
    {
        get
        {
            lock (_text)
            {
                return _text.ToString();
            }
        }
    }

    private void Drain(StreamReader pipe, Action<string>? onText)
    {
        var buffer = new char[1 << 14];
        for (var read = pipe.Read(buffer); read > 0; read = pipe.Read(buffer))
        {
            lock (_text)
            {
                if (_text.Length > MostCharacters)
                {
                    _text.Remove(0, MostCharacters / 2);
                }

                _text.Append(buffer, 0, read);
            }

            onText?.Invoke(new string(buffer, 0, read));
        }
    }
}
