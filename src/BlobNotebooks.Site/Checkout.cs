namespace BlobNotebooks.Site;

/// <summary>The source tree that this program was built in.</summary>
internal static class Checkout
{
    public static string Find()
    {
        var start = new DirectoryInfo(AppContext.BaseDirectory);
        for (DirectoryInfo? folder = start; folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "BlobNotebooks.sln")))
                return folder.FullName;
        }

        throw new IOException("The site is built from a checkout, and this program lies in none.");
    }
}
