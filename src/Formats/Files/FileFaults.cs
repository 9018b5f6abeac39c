using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Files;

/// <summary>Turns failures around a file into messages that name it.</summary>
public static class FileFaults
{
    public static void Guard(string path, string verb, Action action) => Guard(path, verb, () =>
        {
            action();
            return true;
        });

    public static T Guard<T>(string path, string verb, Func<T> action)
    {
        if (path.Length == 0)
        {
            throw new InputException("a file's name is empty");
        }

        try
        {
            return action();
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentOutOfRangeException { ParamName: "value" }
            )
        {
            // The runtime reports a file past the system's size limit as an argument out of range.
            var cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException when verb == "read" =>
                    "there is no such file or folder",
                UnauthorizedAccessException => Directory.Exists(path) && verb == "read"
                    ? "it is a folder, or permission is denied"
                    : "permission denied",
                ArgumentOutOfRangeException => "the file would be too large",
                _ => error.Message.Split(" : '")[0],
            };
            throw new InputException($"{path}: cannot be {verb}: {cause}");
        }
    }

    /// <summary>Runs another library's reader, which may fail in any way on a damaged file.</summary>
    public static T Foreign<T>(string path, string expected, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is not (InputException or OperationCanceledException) && !Memory.IsExhausted(error))
        {
            throw new InputException(
                $"{path}: cannot be read as {expected}: "
                    + $"{Wording.Printable(error.Message[..Math.Min(error.Message.Length, 200)])}"
            );
        }
    }

    /// <summary>The extension in lower case, if it is one of those that can be written.</summary>
    public static string Extension(string path, params string[] known) =>
        known.FirstOrDefault(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"{path}: the name must end in {string.Join(" or ", known)}");

    /// <summary>Puts the file's name before any complaint about its content.</summary>
    public static T Within<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }
}
