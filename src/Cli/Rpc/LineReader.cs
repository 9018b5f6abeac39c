using System.Buffers;
using System.IO.Pipelines;

namespace Cohilp.Cli.Rpc;

/// <summary>Reads lines as bytes, and passes over one that is too long without holding it in memory.</summary>
internal sealed class LineReader(Stream input)
{
    public const int MostBytes = 256 << 20;

    private const int BufferBytes = 1 << 16;

    private readonly PipeReader _reader = PipeReader.Create(
        input,
        new StreamPipeReaderOptions(bufferSize: BufferBytes)
    );

    /// <summary>Null at the end of the input.</summary>
    public async ValueTask<(byte[] Line, bool IsTooLong)?> NextAsync(CancellationToken cancellation)
    {
        long searched = 0;
        var isTooLong = false;
        while (true)
        {
            var read = await _reader.ReadAsync(cancellation);
            var buffer = read.Buffer;
            var end = buffer.Slice(searched).PositionOf((byte)'\n');
            if (end is not null || read.IsCompleted)
            {
                var isOver = buffer.IsEmpty && !isTooLong;
                var line = isTooLong ? [] : buffer.Slice(0, end ?? buffer.End).ToArray();
                _reader.AdvanceTo(end is { } newline ? buffer.GetPosition(1, newline) : buffer.End);
                return isOver ? null : (line, isTooLong);
            }

            isTooLong |= buffer.Length > MostBytes;
            searched = isTooLong ? 0 : buffer.Length;
            _reader.AdvanceTo(isTooLong ? buffer.End : buffer.Start, buffer.End);
        }
    }
}
