using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Cohilp.Cli.Serve.Http;

/// <summary>Keeps out the other users of the computer, by a secret in the printed address that a cookie then carries.</summary>
internal sealed class OwnerOnly
{
    public const string Parameter = "token";

    // Browsers keep one cookie of a name for all ports of a host, so each server needs a name of its own.
    private readonly string _cookie = $"cohilp-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";
    private string? _ticket = NewSecret();

    public string Secret { get; } = NewSecret();

    /// <summary>It admits one request. Other users can read the command that starts a browser, so that gets no lasting secret.</summary>
    public string? Ticket => _ticket;

    public Task Check(HttpContext context, RequestDelegate next)
    {
        if (AreSame(context.Request.Cookies[_cookie], Secret))
        {
            return next(context);
        }

        string? given = context.Request.Query[Parameter];
        if (
            !AreSame(given, Secret) && !(AreSame(given, _ticket) && Interlocked.Exchange(ref _ticket, null) is not null)
        )
        {
            return Faults.Send(
                context,
                StatusCodes.Status403Forbidden,
                "open the address that cohilp serve has printed, with its token"
            );
        }

        context.Response.Cookies.Append(
            _cookie,
            Secret,
            new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax }
        );
        return next(context);
    }

    private static string NewSecret() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    private static bool AreSame(string? given, string? secret) =>
        given is not null
        && secret is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(secret));
}
