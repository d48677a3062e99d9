using System.CommandLine;

return await new RootCommand("The blob method for the aggregation equation.").Parse(args).InvokeAsync();
