using System.Text;
using Cohilp.Cli;
using Cohilp.Cli.Screen;
using Cohilp.Model.Support;

// Memory can also run out on a thread that no command waits for, such as a timer's.
AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
{
    if (Memory.IsExhausted(unhandled.ExceptionObject as Exception))
    {
        Console.Error.WriteLine($"error: {Application.OutOfMemory}");
        Environment.Exit((int)ExitCode.BadInput);
    }
};

WarmUp.Begin(args);
Console.OutputEncoding = new UTF8Encoding(false);
using var interruption = new Interruption();
return Application.Run(
    args,
    new Terminal(Console.Out, Console.Error, isLive: !Console.IsErrorRedirected) { Interruption = interruption }
);
