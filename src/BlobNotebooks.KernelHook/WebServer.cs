using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BlobNotebooks.KernelHook;

/// <summary>
/// .NET Interactive's HTTP server, which serves anyone on the machine and has no switch.
/// </summary>
/// <remarks>
/// Jupyter does not need it. Moving it to a private socket is not enough: the notebook's page would
/// still ask the old port for a script, and another user could answer.
/// </remarks>
internal static class WebServer
{
    public static void Remove(IServiceCollection services) =>
        services.Remove(services.Single(StartsIt));

    private static bool StartsIt(ServiceDescriptor service) =>
        service.ServiceType == typeof(IHostedService)
        && service.ImplementationType?.Assembly == typeof(WebHostBuilderExtensions).Assembly;
}
