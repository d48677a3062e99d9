using BlobNotebooks.Cli;

Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return await BlobCommand.RunAsync(
    args,
    new Terminal(Console.Out, Console.Error, isLive: !Console.IsOutputRedirected)
);
