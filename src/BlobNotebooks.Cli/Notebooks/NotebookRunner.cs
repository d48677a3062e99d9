using System.Text.RegularExpressions;
using BlobNotebooks.Interactive;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace BlobNotebooks.Cli;

/// <summary>
/// Runs a notebook in this process, in a kernel of its own, up to its first failing cell.
/// </summary>
/// <remarks>
/// The current folder and the formatters belong to the process, so notebooks run one at a time.
/// </remarks>
internal static partial class NotebookRunner
{
    /// <summary>
    /// What a cell can use: the references of environment/setup.csx, and the kernel's FSharp.Core.
    /// </summary>
    public static readonly string[] Libraries =
    [
        "BlobNotebooks",
        "BlobNotebooks.Views",
        "BlobNotebooks.Interactive",
        "DynamicObj",
        "FSharp.Core",
        "MathNet.Numerics",
        "Microsoft.Data.Analysis",
        "Microsoft.ML.DataView",
        "Plotly.NET",
        "Plotly.NET.CSharp",
    ];

    public static async Task<NotebookRun> RunAsync(Notebook notebook, Action<string> showStatus)
    {
        string callersFolder = Environment.CurrentDirectory;
        Environment.CurrentDirectory = notebook.Folder;
        try
        {
            string place = "";
            var recorder = new OutputRecorder(progress => showStatus($"{place} {progress}"));
            using var kernel = CreateKernel();
            using var subscription = kernel.KernelEvents.Subscribe(recorder.Record);
            foreach (var cell in notebook.Cells.Where(cell => cell.IsCode))
            {
                place = $"cell {cell.Number}/{notebook.Cells.Count}";
                showStatus(place);
                recorder.Begin(cell);
                if (await RunAsync(kernel, cell) is { } message)
                    return new(notebook, recorder.Outputs, recorder.Claims, new(cell, message));
            }

            return new(notebook, recorder.Outputs, recorder.Claims, null);
        }
        finally
        {
            Environment.CurrentDirectory = callersFolder;
        }
    }

    private static CompositeKernel CreateKernel()
    {
        var csharp = new CSharpKernel().UseKernelHelpers();
        csharp.AddAssemblyReferences(
            Libraries.Select(name => Path.Combine(AppContext.BaseDirectory, name + ".dll"))
        );
        var kernel = new CompositeKernel { { csharp, ["c#", "C#"] } };
        kernel.DefaultKernelName = csharp.Name;
        Formatter.ResetToDefault();
        Formatter.DefaultMimeType = HtmlFormatter.MimeType;
        Formatter.SetPreferredMimeTypesFor(typeof(string), PlainTextFormatter.MimeType);
        NotebookExtension.Attach(kernel);
        return kernel;
    }

    /// <summary>Runs one cell, and returns why it failed, or null.</summary>
    private static async Task<string?> RunAsync(Kernel kernel, Cell cell)
    {
        // The tool has the library loaded already. The emptied line keeps the compiler's line
        // numbers right.
        string code = LibraryLoading().Replace(cell.Source, "");
        if (PackageLoading().Match(code) is { Success: true } package)
        {
            return $"blob restores no packages, so it cannot run {package.Value.Trim()}. "
                + "Run this notebook with Jupyter or nbconvert.";
        }

        var result = await kernel.SendAsync(new SubmitCode(code));
        return result.Events.OfType<CommandFailed>().FirstOrDefault() switch
        {
            null => null,
            { Exception: null or CodeSubmissionCompilationErrorException } failure =>
                failure.Message,
            { Exception: var error } => $"{error.GetType().Name}: {error.Message}",
        };
    }

    [GeneratedRegex(
        """
            ^[ \t]* (
                \#load [ \t]+ "([^"\n]*[/\\])? environment[/\\]setup\.csx"
              | \#r [ \t]+ "nuget:[ \t]* BlobNotebooks(\.Views|\.Interactive)? [ \t]*(,[^"\n]*)?"
            ) .*
            """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex LibraryLoading();

    [GeneratedRegex("""^[ \t]*#[ri][ \t]+"nuget:.*""", RegexOptions.Multiline)]
    private static partial Regex PackageLoading();
}
