using System.Text.Json;
using Cohilp.Cli.Serve.Markets;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Model;
using Microsoft.AspNetCore.Http;

namespace Cohilp.Cli.Serve.Http;

/// <summary>Turns every failure into a message that the page can show.</summary>
internal static class Faults
{
    public static async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            var (status, message) = error switch
            {
                InputException or SolverException => (StatusCodes.Status422UnprocessableEntity, error.Message),
                StaleMarketException => (StatusCodes.Status409Conflict, error.Message),
                UnknownMarketException => (StatusCodes.Status404NotFound, error.Message),
                BadHttpRequestException bad => (bad.StatusCode, (bad.InnerException ?? bad).Message),
                IOException or UnauthorizedAccessException => (StatusCodes.Status500InternalServerError, error.Message),
                OperationCanceledException => (StatusCodes.Status503ServiceUnavailable, "the server is stopping"),
                OutOfMemoryException => (
                    StatusCodes.Status500InternalServerError,
                    "there is not enough memory for this"
                ),
                _ => (
                    StatusCodes.Status500InternalServerError,
                    $"this is a bug in Cohilp: {error.GetType().Name}: {error.Message}"
                ),
            };
            await Send(context, status, message);
        }
    }

    /// <summary>In an answer that has begun, the error is its last line.</summary>
    public static Task Send(HttpContext context, int status, string error)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.StatusCode = status;
            context.Response.ContentType = "application/json";
        }

        return SendLine(context, new { error });
    }

    public static async Task SendLine(HttpContext context, object line)
    {
        await context.Response.WriteAsync(
            JsonSerializer.Serialize(line, JsonFiles.Options) + "\n",
            context.RequestAborted
        );
        await context.Response.Body.FlushAsync(context.RequestAborted);
    }
}
