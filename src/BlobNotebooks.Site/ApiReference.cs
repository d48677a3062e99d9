using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using BlobNotebooks.Cli;

namespace BlobNotebooks.Site;

/// <summary>
/// A page for each public type. docfx turns the libraries and their XML docs into Markdown.
/// </summary>
internal static partial class ApiReference
{
    private const string RootNamespace = "BlobNotebooks";

    /// <param name="site">Where the pages go.</param>
    /// <param name="toolFolder">The folder whose manifest names the version of docfx.</param>
    public static void Write(SiteFolder site, string toolFolder)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("blob-api");
        try
        {
            string[] files = RunDocfx(scratch.FullName, toolFolder);
            HashSet<string> types =
            [
                .. files.Select(file => Path.GetFileNameWithoutExtension(file)),
            ];
            var prose = new Prose(link => Resolve(link.Url ?? ""), _ => { });
            foreach (string file in files)
            {
                string markdown = Ancestry().Replace(File.ReadAllText(file), "");
                markdown = CrossReference().Replace(markdown, found => Link(found, types));
                string page = PageOf(Path.GetFileNameWithoutExtension(file));
                MarkdownPage.Write(site, page, prose.ToHtml(markdown), "api");
            }
        }
        finally
        {
            WriteErrors.Attempt(() => scratch.Delete(recursive: true));
        }
    }

    private static string PageOf(string type) =>
        type == RootNamespace ? SiteFolder.Api : $"{type}.html";

    private static string Resolve(string address)
    {
        if (LinkCheck.IsRemote(address))
            return address;
        string[] parts = address.Split('#', 2);
        parts[0] = PageOf(Path.GetFileNameWithoutExtension(parts[0]));
        return string.Join('#', parts);
    }

    // docfx leaves <see cref> as an id such as BlobNotebooks.Solution.At(System.Double).
    private static string Link(Match reference, HashSet<string> types)
    {
        string id = Uri.UnescapeDataString(reference.Groups[1].Value);
        string name = id.Split('(', '`')[0];
        string owner = name[..Math.Max(0, name.LastIndexOf('.'))];
        string member = name.Split('.')[^1];
        if (types.Contains(name))
            return $"<a href=\"{PageOf(name)}\"><code>{member}</code></a>";
        if (!types.Contains(owner))
            return $"<code>{WebUtility.HtmlEncode(member)}</code>";
        string label = $"{owner.Split('.')[^1]}.{WebUtility.HtmlEncode(member)}";
        return $"<a href=\"{PageOf(owner)}\"><code>{label}</code></a>";
    }

    private static string[] RunDocfx(string scratch, string toolFolder)
    {
        var libraries = new JsonObject
        {
            ["src"] = AppContext.BaseDirectory,
            ["files"] = new JsonArray("BlobNotebooks.dll", "BlobNotebooks.Views.dll"),
        };
        var task = new JsonObject
        {
            ["src"] = new JsonArray(libraries),
            ["output"] = "api",
            ["outputFormat"] = "markdown",
        };
        string settings = Path.Combine(scratch, "docfx.json");
        File.WriteAllText(
            settings,
            new JsonObject { ["metadata"] = new JsonArray(task) }.ToJsonString()
        );
        Dotnet(toolFolder, "tool", "restore");
        Dotnet(toolFolder, "tool", "run", "docfx", "metadata", settings);
        return Directory.GetFiles(Path.Combine(scratch, "api"), "*.md");
    }

    private static void Dotnet(string folder, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo("dotnet", arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
            }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new IOException($"dotnet {string.Join(' ', arguments)} failed.\n{output}");
    }

    // Every class inherits the same members from object, which only hide its own.
    [GeneratedRegex(
        @"^#### (Inheritance\s+\[object\][^\n]*\n[^\n]*\n\s"
            + @"|Inherited Members\s+(\[(object|Exception|Enum|ValueType)\.[^\n]*\n)+)(?=\s*#)",
        RegexOptions.Multiline
    )]
    private static partial Regex Ancestry();

    [GeneratedRegex("<xref href=\"([^\"]*)\"[^>]*></xref>")]
    private static partial Regex CrossReference();
}
