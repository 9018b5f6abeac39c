using Microsoft.AspNetCore.Http;

namespace Cohilp.Cli.Serve.Http;

/// <summary>Keeps other sites in the user's browser from reading or changing anything.</summary>
/// <param name="tiles">The one other origin that the page may take pictures from, if any.</param>
internal sealed class OwnPageOnly(string? tiles)
{
    public Task Check(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            $"default-src 'self'; img-src 'self' data: {tiles}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "strict-origin";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        return IsOwn(context)
            ? next(context)
            : Faults.Send(context, StatusCodes.Status403Forbidden, "only Cohilp's own page may ask this");
    }

    private static bool IsOwn(HttpContext context)
    {
        var request = context.Request;

        // Another site can point a name of its own at this machine, but its requests then carry that name.
        // The port may be any, since it can be forwarded.
        var isOwnHost = request.Host.Host is "127.0.0.1" or "localhost" or "[::1]";
        var isOwnOrigin = request.Headers.Origin.All(origin => origin == $"http://{request.Host}");

        // A link to the page is harmless. A browser sends a header like this to another origin only if that agrees, and we never do.
        var isOwnScript = !request.Path.StartsWithSegments("/api") || request.Headers.ContainsKey("X-Cohilp");
        return isOwnHost && isOwnOrigin && isOwnScript;
    }
}
