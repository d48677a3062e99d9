using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace BlobNotebooks.KernelHook;

/// <summary>What a cell, with all the scripts that it loads, says about the library.</summary>
/// <remarks>The compiler reads the text, so comments and strings do not count.</remarks>
internal sealed class CellSource
{
    private const string Library = "BlobNotebooks";

    private readonly CSharpCompilation compilation;

    public CellSource(string code)
    {
        var script = new CSharpParseOptions(LanguageVersion.Latest, kind: SourceCodeKind.Script);
        var files = new SourceFileResolver([], Environment.CurrentDirectory);
        compilation = CSharpCompilation.CreateScriptCompilation(
            "cell",
            CSharpSyntaxTree.ParseText(code, script),
            options: new(OutputKind.DynamicallyLinkedLibrary, sourceReferenceResolver: files)
        );
    }

    /// <summary>False if the syntax is wrong, or a script that it loads is missing.</summary>
    public bool IsReadable =>
        !compilation
            .GetParseDiagnostics()
            .Any(remark => remark.Severity == DiagnosticSeverity.Error);

    /// <summary>Whether the code names the namespace, as `using BlobNotebooks;` does.</summary>
    public bool UsesLibrary =>
        compilation
            .SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantTokens())
            .Any(token => token.IsKind(SyntaxKind.IdentifierToken) && token.ValueText == Library);

    /// <summary>Whether a #r line names one of the library's files.</summary>
    public bool NamesACopy =>
        compilation
            .SyntaxTrees.SelectMany(tree => tree.GetCompilationUnitRoot().GetReferenceDirectives())
            .Any(line => IsOurs(Path.GetFileNameWithoutExtension(line.File.ValueText)));

    /// <summary>Whether an assembly or a package is part of the library.</summary>
    public static bool IsOurs(string name) =>
        new[] { Library, Library + ".Views", Library + ".Interactive" }.Contains(
            name,
            StringComparer.OrdinalIgnoreCase
        );
}
