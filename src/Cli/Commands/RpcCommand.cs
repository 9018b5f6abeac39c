using System.CommandLine;
using Cohilp.Cli.Rpc;

namespace Cohilp.Cli.Commands;

internal sealed class RpcCommand : Command
{
    public RpcCommand()
        : base(
            "rpc",
            "Answers JSON-RPC on standard input and output, for programs in Python, R or Julia. It ends when its input closes."
        )
    {
        SetAction(_ => RpcServer.Run(Console.OpenStandardInput(), Console.OpenStandardOutput()));
    }
}
