using System.Net;
using Cohilp.Cli.Serve.Http;
using Cohilp.Cli.Serve.Markets;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Formats.Files;
using Cohilp.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Cohilp.Cli.Serve;

/// <summary>The web server of the live map. It listens on loopback only.</summary>
internal sealed class MapServer : IDisposable
{
    private const long LargestRequest = 8 << 20;

    private readonly WebApplication _app;
    private readonly OwnerOnly _owner = new();

    /// <summary>Starts to listen.</summary>
    /// <exception cref="InputException">An option is at fault.</exception>
    /// <exception cref="IOException">The port is taken.</exception>
    public MapServer(MapServerOptions options)
    {
        var guard = new OwnPageOnly(options.TileOrigin());

        FileFaults.Guard(options.Workspace, "written", () => CreatePrivateWorkspace(options));

        // An empty builder reads no variables and no files, so nothing can make it listen elsewhere.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(server =>
            {
                server.Listen(IPAddress.Loopback, options.Port);
                server.Limits.MaxRequestBodySize = LargestRequest;
            });
        builder.Services.AddRoutingCore();
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));
        builder.Services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        builder.Services.ConfigureHttpJsonOptions(json => JsonFiles.Configured(json.SerializerOptions));

        _app = builder.Build();
        _app.Use(guard.Check);
        _app.Use(_owner.Check);
        _app.Use(Faults.Catch);
        new Routes(
            new Shelf(options.Workspace, options.Market, options.Settings),
            options,
            _app.Lifetime.ApplicationStopping
        ).AddTo(_app);
        try
        {
            _app.Start();
        }
        catch
        {
            ((IDisposable)_app).Dispose();
            throw;
        }
    }

    /// <summary>Such as http://127.0.0.1:8377/?token=SECRET.</summary>
    public Uri Address => AddressWith(_owner.Secret);

    /// <summary>An address that works once, for a browser that is started with it.</summary>
    public Uri AddressForOneUse => AddressWith(_owner.Ticket);

    public void Dispose()
    {
        _app.StopAsync().GetAwaiter().GetResult();
        ((IDisposable)_app).Dispose();
    }

    // Uploads and scenarios are no more for other users than the server is. On Windows, a user's folders are private already.
    private static DirectoryInfo CreatePrivateWorkspace(MapServerOptions options)
    {
        if (OperatingSystem.IsWindows())
        {
            return Directory.CreateDirectory(options.Workspace);
        }

        const UnixFileMode OwnerAlone = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        var folder = Directory.CreateDirectory(options.Workspace, OwnerAlone);
        if (options.OwnsWorkspace)
        {
            folder.UnixFileMode = OwnerAlone;
        }

        return folder;
    }

    private Uri AddressWith(string? secret) => new($"{_app.Urls.Single()}/?{OwnerOnly.Parameter}={secret}");

    // The usual one takes over Ctrl-C, which is the command line's to handle.
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
