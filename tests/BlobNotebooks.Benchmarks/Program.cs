using System.Globalization;
using BlobNotebooks.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var sections = new Dictionary<string, Action>
{
    ["direct"] = DirectCases.Targets,
    ["narrow"] = DirectCases.WithoutAvx512,
    ["mesh"] = MeshCases.Targets,
    ["threads"] = RunCases.Threads,
    ["run"] = RunCases.WholeRun,
    ["stiff"] = RunCases.Stiff,
    ["estimate"] = EstimateCases.Cost,
    ["remeshing"] = RemeshingCases.Cost,
    ["settings"] = SettingCases.Cost,
    ["others"] = DirectCases.Others,
    ["growth"] = MeshCases.Growth,
    ["tree"] = TreeCases.Targets,
    ["tree-narrow"] = TreeCases.WithoutAvx512,
    ["tree-growth"] = TreeCases.Growth,
    ["auto"] = AutoCases.Regret,
    ["prepare"] = RunCases.Preparation,
    ["fft"] = MeshCases.LibraryTransforms,
};

if (args is [Table.ChildFlag, .. var task])
{
    Action child = task switch
    {
        ["narrow"] => DirectCases.Narrow,
        ["tree", string row] => () =>
            TreeCases.Measure(int.Parse(row, CultureInfo.InvariantCulture)),
        _ => () => MeshCases.Million(task[1], double.Parse(task[2], CultureInfo.InvariantCulture)),
    };
    child();
    return Table.ExitCode;
}

if (args is ["--untimed"])
{
    DirectCases.Agreement();
    return Table.ExitCode;
}

if (args.FirstOrDefault(name => !sections.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no section \"{unknown}\". With no argument all run; they are: {string.Join(", ", sections.Keys)}."
    );
    return 2;
}

try
{
    Table.Heading();
    foreach (string name in args.Length > 0 ? args : [.. sections.Keys])
        sections[name]();
    return Table.ExitCode;
}
catch (InvalidOperationException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
