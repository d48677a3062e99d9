namespace BlobNotebooks.Views.Tests;

public class FromRowsTests
{
    [Fact]
    public void EachPropertyBecomesAColumnOfItsOwnType()
    {
        var frame = DataFrames.FromRows(
            Enumerable
                .Range(1, 2)
                .Select(k => new
                {
                    k,
                    order = k == 1 ? null : (double?)0.1,
                    kernel = Kernels.Power(k),
                })
        );
        Assert.Equal(["k", "order", "kernel"], frame.Columns.Select(column => column.Name));
        Assert.Equal([1, null, "Power(1)", 2, 0.1, "Power(2)"], frame.Rows.SelectMany(row => row));
    }

    [Fact]
    public void OtherNumbersAndFlagsDoNotBecomeText() =>
        Assert.Equal(
            [1L, true, 1.5f, 2m],
            DataFrames
                .FromRows([
                    new
                    {
                        a = 1L,
                        b = true,
                        c = 1.5f,
                        d = 2m,
                    },
                ])
                .Rows[0]
        );

    [Fact]
    public void RowsWithoutPropertiesAreRefused() =>
        Assert.Contains(
            "no properties",
            Assert.Throws<ArgumentException>(() => DataFrames.FromRows([(1, 2)])).Message,
            StringComparison.Ordinal
        );
}
