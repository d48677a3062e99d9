using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BlobNotebooks.KernelHook;

/// <summary>
/// Gives the three channels that take requests a <see cref="SignedSocket"/> each.
/// </summary>
/// <remarks>
/// .NET Interactive signs what it sends, but does not check what it receives, and offers no way to.
/// So this sets private fields, of the one release that we install.
/// </remarks>
internal static class JupyterChannels
{
    private const string ShellType = "Microsoft.DotNet.Interactive.Jupyter.Shell";

    public static void RequireSignatures(IServiceProvider services)
    {
        object shell = services
            .GetServices<IHostedService>()
            .Single(service => service.GetType().FullName == ShellType);

        // The kernel's own signer holds the key of the connection file.
        object signer = Get(shell, "_shellChannel", "_sender", "_signatureValidator");
        MethodInfo signing = signer.GetType().GetMethod("CreateSignature")!;
        var sign = signing.CreateDelegate<Func<byte[][], string>>(signer);

        foreach (string channel in new[] { "_shell", "_control", "_stdIn" })
        {
            var socket = new SignedSocket(sign);
            Set(shell, channel, socket);
            Set(Get(shell, channel + "Channel", "_sender"), "_socket", socket);
        }

        Set(Get(shell, "_stdInChannel", "_receiver"), "_socket", Get(shell, "_stdIn"));
    }

    private static object Get(object start, params string[] fields) =>
        fields.Aggregate(start, (owner, name) => Field(owner, name).GetValue(owner)!);

    private static void Set(object owner, string name, object value) =>
        Field(owner, name).SetValue(owner, value);

    private static FieldInfo Field(object owner, string name) =>
        owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic)
        ?? throw new MissingFieldException(owner.GetType().FullName, name);
}
