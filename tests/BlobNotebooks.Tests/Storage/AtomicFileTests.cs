namespace BlobNotebooks.Tests;

public class AtomicFileTests : ScratchFolder
{
    [Fact]
    public void NoDoorSavesOverAWriteProtectedFile()
    {
        Simulation simulation = Check.Newtonian(1, 0.25);
        Solution solution = simulation.Run(0.1);
        Sweep sweep = Sweep.Over([new { k = 0 }], _ => simulation, 0.1);
        Action<string>[] doors =
        [
            solution.Save,
            solution.SaveVtk,
            solution.Final.SaveCsv,
            solution.Final.SaveVtk,
            sweep.Save,
            path => simulation.SaveRunFile(path, 0.1),
        ];
        var file = new FileInfo(Written("kept.pvd", "mine")) { IsReadOnly = true };

        foreach (Action<string> save in doors)
        {
            var error = Assert.Throws<UnauthorizedAccessException>(() => save(file.FullName));
            Assert.Equal(
                $"{file.FullName} cannot be written: there is no permission to write to that file.",
                error.Message
            );
        }

        Assert.Equal("mine", File.ReadAllText(file.FullName));
        Assert.Single(Folder.GetFileSystemInfos());
        file.IsReadOnly = false;
    }

    [UnixFact]
    public void AFileThatOnlyOthersMayWriteIsKeptAlsoBehindALink()
    {
        Permissions.Set(Written("theirs.txt", "theirs"), "464");
        File.CreateSymbolicLink(In("link.txt"), In("theirs.txt"));

        Assert.IsType<UnauthorizedAccessException>(ErrorOfWriting("link.txt"));
        Assert.Equal("theirs", File.ReadAllText(In("theirs.txt")));
    }

    [UnixFact]
    public void AReadOnlyFolderIsNamedAsTheCause()
    {
        string closed = Folder.CreateSubdirectory("closed").FullName;
        Permissions.Set(closed, "555");

        foreach (string name in new[] { "closed/a.txt", "closed/new/a.txt" })
        {
            string expected =
                $"{In(name)} cannot be written: there is no permission to write in the folder {closed}.";
            Assert.Equal(expected, ErrorOfWriting(name)?.Message);
        }
    }

    [Fact]
    public void AFileInPlaceOfAFolderIsNamedAsTheCause()
    {
        Written("notes", "mine");
        string? message = ErrorOfWriting("notes/a/b.txt")?.Message;
        Assert.EndsWith(
            $"{In("notes")} is a file, but must be a folder.",
            message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void AFullDiskIsNamedWithoutTheDraftAndLosesNothing()
    {
        // The text is the one that .NET gives for ENOSPC.
        static void Fill(Stream draft) =>
            throw new IOException($"No space left on device : '{((FileStream)draft).Name}'");

        var error = Assert.Throws<IOException>(() =>
            AtomicFile.Write(Written("a.txt", "before"), Fill)
        );

        Assert.Equal($"{In("a.txt")} cannot be written: No space left on device.", error.Message);
        Assert.Equal("before", File.ReadAllText(Assert.Single(Folder.GetFiles()).FullName));
    }

    [UnixFact]
    public void ADraftThatItsFolderTrappedGoesWithTheNextWrite()
    {
        void CloseFolder(Stream draft) => Permissions.Set(Folder.FullName, "555");
        Exception? error = Permissions.Enforced(() =>
            Record.Exception(() => AtomicFile.Write(In("a.txt"), CloseFolder))
        );
        Permissions.Set(Folder.FullName, "700");

        AtomicFile.Write(In("a.txt"), "after");

        Assert.EndsWith(
            $"in the folder {Folder.FullName}.",
            error?.Message,
            StringComparison.Ordinal
        );
        Assert.Equal("a.txt", Assert.Single(Folder.GetFiles()).Name);
    }

    [UnixFact]
    public void APrivateFileIsPrivateWhileItIsWrittenAndAfter()
    {
        Permissions.Set(Written("a.txt", "secret"), "600");
        AtomicFile.Write(In("a.txt"), draft =>
            Assert.Equal("600", Permissions.Of(((FileStream)draft).Name))
        );
        Assert.Equal("600", Permissions.Of(In("a.txt")));
    }

    [Theory]
    [InlineData(0x80070020, "after")]
    [InlineData(0x80070005, "after")]
    [InlineData(0x80070070, "before")]
    public void ARenamingIsTriedAgainOnlyIfTheFileIsInUse(uint windowsError, string content)
    {
        // The errors are a sharing violation, access denied and a full disk.
        int tries = 0;
        void FailAtFirst()
        {
            if (tries++ == 0)
                throw new IOException("refused", unchecked((int)windowsError));
        }

        string path = Written("a.txt", "before");
        WriteErrors.Attempt(() =>
            AtomicFile.Write(path, draft => draft.Write("after"u8), FailAtFirst)
        );

        Assert.Equal(content, File.ReadAllText(Assert.Single(Folder.GetFiles()).FullName));
    }

    private Exception? ErrorOfWriting(string name) =>
        Permissions.Enforced(() => Record.Exception(() => AtomicFile.Write(In(name), "new")));
}
