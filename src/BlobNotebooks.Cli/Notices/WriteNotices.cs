using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>
/// Gathers the notices of NuGet packages in one text. MSBuild compiles this; it is not in the tool.
/// </summary>
/// <remarks>
/// The tools that do this fetch licences from the web. This needs only the restored packages.
/// </remarks>
public sealed class WriteNotices : Task
{
    private static readonly Regex NoticeName = new Regex(
        "licen[cs]e|notice|copying",
        RegexOptions.IgnoreCase
    );
    private static readonly Regex Operators = new Regex(@"\s+(?:OR|AND|WITH)\s+");

    // Many packages have the same long texts, so each is printed once, under a number.
    private readonly List<string> texts = new List<string>();
    private readonly StringBuilder page = new StringBuilder();

    /// <summary>Each as ID/VERSION.</summary>
    [Required]
    public string[] Packages { get; set; }

    [Required]
    public string[] PackageFolders { get; set; }

    /// <summary>
    /// A folder with NAME.txt for each licence that packages name without holding its text.
    /// </summary>
    [Required]
    public string StandardLicences { get; set; }

    [Required]
    public string To { get; set; }

    public override bool Execute()
    {
        page.Append(
            "The blob tool carries the packages below. "
                + "Their licences and notices follow the list.\n"
        );
        var sorted = Packages.Distinct().OrderBy(name => name, StringComparer.OrdinalIgnoreCase);
        foreach (string package in sorted)
            Describe(package);
        for (int k = 0; k < texts.Count; k++)
            page.Append($"\n======== Text {k + 1} ========\n\n{texts[k]}\n");
        File.WriteAllText(To, page.ToString());
        return !Log.HasLoggedErrors;
    }

    private void Describe(string package)
    {
        string folder = PackageFolders
            .Select(root => Path.Combine(root, package.ToLowerInvariant()))
            .FirstOrDefault(Directory.Exists)
            ?? throw new DirectoryNotFoundException(
                $"{package} is not among the restored packages."
            );
        XElement manifest = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single()).Root;
        XElement Field(string name) =>
            manifest.Descendants(manifest.Name.Namespace + name).FirstOrDefault();

        page.Append($"\n{package.Replace('/', ' ')}\n");
        Line("Authors", Field("authors")?.Value);
        Line("Copyright", Field("copyright")?.Value);
        Line("Home", Field("projectUrl")?.Value);

        XElement licence = Field("license");
        string address = Field("licenseUrl")?.Value;
        List<string> files = NoticeFiles(folder);
        if (licence?.Attribute("type")?.Value == "expression")
            NameLicence(package, licence.Value);
        else if (licence != null)
            files.Insert(0, licence.Value.Replace('\\', '/'));
        else if (address != null)
            Line("Licence", address);
        else if (files.Count == 0)
            Log.LogError($"{package} states no licence, so the tool cannot carry it.");

        foreach (string file in files.Distinct())
            Line(file, TextNumber(Path.Combine(folder, file)));
    }

    // An expression such as "MS-PL OR Apache-2.0" offers a choice, and one text is then enough.
    private void NameLicence(string package, string expression)
    {
        Line("Licence", expression);
        string[] names = Operators.Split(expression).Select(name => name.Trim('(', ')')).ToArray();
        string[] known = names.Where(name => File.Exists(StandardText(name))).ToArray();
        bool isChoice = !expression.Contains(" AND ") && !expression.Contains(" WITH ");
        if (known.Length < (isChoice ? 1 : names.Length))
        {
            Log.LogError(
                $"{package} is under {expression}. "
                    + $"Add the text of that licence to {StandardLicences}."
            );
        }

        foreach (string name in known)
            Line(name, TextNumber(StandardText(name)));
    }

    private string StandardText(string name) => Path.Combine(StandardLicences, name + ".txt");

    private static List<string> NoticeFiles(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(file => file.Substring(folder.Length + 1).Replace('\\', '/'))
            .Where(file => NoticeName.IsMatch(file) && IsText(file))
            .OrderBy(file => file, StringComparer.Ordinal)
            .ToList();

    private static bool IsText(string file) =>
        new[] { "", ".txt", ".md", ".rtf", ".html" }.Contains(
            Path.GetExtension(file).ToLowerInvariant()
        );

    private string TextNumber(string file)
    {
        // An RTF file may end in a null character, with which this one would not pass for text.
        string text = File.ReadAllText(file).Replace("\r\n", "\n").Replace("\0", "").Trim('\n');
        if (!texts.Contains(text))
            texts.Add(text);
        return $"text {texts.IndexOf(text) + 1}";
    }

    private void Line(string label, string value)
    {
        if (!string.IsNullOrWhiteSpace(value))
            page.Append($"  {label}: {value.Trim()}\n");
    }
}
