using BlobNotebooks.Site;

if (args.Length > 1 || args is [['-', ..]])
{
    Console.Error.WriteLine(
        "Give at most one argument: the folder for the site. By default it is artifacts/site."
    );
    return 2;
}

try
{
    string checkout = Checkout.Find();
    var site = new SiteBuilder(
        checkout,
        args is [var folder] ? folder : Path.Combine(checkout, "artifacts", "site")
    );
    IReadOnlyList<string> faults = site.Build();
    foreach (string fault in faults)
        Console.Error.WriteLine($"error: {fault}");
    Console.WriteLine($"Site: {site.IndexPath}");
    return faults.Count == 0 ? 0 : 1;
}
catch (Exception error)
    when (error is IOException or InvalidDataException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 1;
}
