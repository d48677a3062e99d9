using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace BlobNotebooks.Tests;

/// <summary>A place that names a type or a member, and the files that declare it.</summary>
internal sealed record NameUse(string File, int Line, string Name, string[] Homes);

/// <summary>Asks the C# compiler which declaration each name in some files stands for.</summary>
internal static class NameUses
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    /// <param name="files">The text of each file, by its path.</param>
    /// <param name="isOfInterest">
    /// Whether it matters that the first file uses the second. The compiler is slow, so it is asked
    /// only about names that such a second file declares.
    /// </param>
    public static List<NameUse> In(
        Dictionary<string, string> files,
        Func<string, string, bool> isOfInterest
    )
    {
        SyntaxTree[] trees =
        [
            .. files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key)),
        ];
        CSharpCompilation compilation = Compile(trees);
        ILookup<string, string> declarers = Declarers(compilation);

        var uses = new List<NameUse>();
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            foreach (
                SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            )
            {
                string text = name.Identifier.ValueText;
                if (!declarers[text].Any(home => isOfInterest(tree.FilePath, home)))
                    continue;
                string[] homes = HomesOf(model.GetSymbolInfo(name));
                int line = name.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
                if (homes.Length > 0)
                    uses.Add(new(tree.FilePath, line, text, homes));
            }
        }

        return uses;
    }

    // Against the framework and the packages that this process runs on, but not our own assemblies.
    private static CSharpCompilation Compile(SyntaxTree[] trees)
    {
        var assemblies = (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!;
        IEnumerable<MetadataReference> references = assemblies
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("Blob", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        SyntaxTree[] all = [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)];
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            allowUnsafe: true
        );
        return CSharpCompilation.Create("Checked", all, references, options);
    }

    // For each name, the files that declare a type or a door so called.
    private static ILookup<string, string> Declarers(CSharpCompilation compilation)
    {
        var declarations =
            from symbol in TypesAndMembers(compilation.Assembly.GlobalNamespace)
            where symbol is INamedTypeSymbol || IsDoor(symbol)
            from file in FilesOf(symbol)
            select (symbol.Name, File: file);
        return declarations.Distinct().ToLookup(pair => pair.Name, pair => pair.File);
    }

    // A member that leads into a file without naming any type of that file. Every other member is
    // reached only through the name of its type, or through a door.
    private static bool IsDoor(ISymbol member)
    {
        bool isOfPartialType = member.ContainingType?.Locations.Length > 1;
        return isOfPartialType || member is IMethodSymbol { IsExtensionMethod: true };
    }

    private static IEnumerable<ISymbol> TypesAndMembers(INamespaceOrTypeSymbol owner)
    {
        ISymbol[] members = [.. owner.GetMembers()];
        return members.Concat(members.OfType<INamespaceOrTypeSymbol>().SelectMany(TypesAndMembers));
    }

    // No generator is run here, so a call may have only candidates.
    private static string[] HomesOf(SymbolInfo info)
    {
        ISymbol[] symbols = info.Symbol is { } symbol ? [symbol] : [.. info.CandidateSymbols];
        return [.. symbols.SelectMany(FilesOf)];
    }

    private static IEnumerable<string> FilesOf(ISymbol symbol) =>
        symbol
            .Locations.Where(place => place.IsInSource)
            .Select(place => place.SourceTree!.FilePath);
}
