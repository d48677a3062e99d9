using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace BlobNotebooks;

public sealed partial class Snapshot
{
    private ConcurrentDictionary<string, object>? kept;

    /// <summary>
    /// The value of a property that looks like an array. It is computed once, since a caller may
    /// read it for each particle in turn. All callers share it, so it must be read-only.
    /// </summary>
    internal T Kept<T>(Func<T> compute, [CallerMemberName] string property = "")
        where T : class =>
        (T)
            LazyInitializer
                .EnsureInitialized(ref kept, () => new())
                .GetOrAdd(property, (_, make) => make(), compute);
}
