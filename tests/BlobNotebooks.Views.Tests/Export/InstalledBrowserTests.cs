namespace BlobNotebooks.Views.Tests;

public class InstalledBrowserTests
{
    private static readonly string Present = typeof(InstalledBrowserTests).Assembly.Location;

    [Fact]
    public void TakesTheFirstThatExists() =>
        Assert.Equal(Present, InstalledBrowser.Find(null, ["absent", Present]));

    [Fact]
    public void SaysWhatToDoWhenThereIsNone() =>
        Assert.Contains(
            "BLOB_BROWSER",
            Assert
                .Throws<FileNotFoundException>(() => InstalledBrowser.Find(null, ["absent"]))
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void AWrongSettingIsNotPassedOver() =>
        Assert.Contains(
            "\"absent\"",
            Assert
                .Throws<FileNotFoundException>(() => InstalledBrowser.Find("absent", [Present]))
                .Message,
            StringComparison.Ordinal
        );
}
