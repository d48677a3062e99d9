using System.Diagnostics;
using System.Reflection;
using BlobNotebooks.KernelHook;

/// <summary>
/// .NET calls this before the kernel's Main. It finds the class by name, in no namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize()
    {
        AppDomain.CurrentDomain.AssemblyResolve += UseKernelsNetMQ;
        DiagnosticListener.AllListeners.Subscribe(new HostObserver());
    }

    // The kernel's release is a little older than the one that the hook is compiled against.
    private static Assembly? UseKernelsNetMQ(object? sender, ResolveEventArgs request) =>
        request.Name.StartsWith("NetMQ, Version=", StringComparison.Ordinal)
            ? Assembly.Load("NetMQ")
            : null;
}
