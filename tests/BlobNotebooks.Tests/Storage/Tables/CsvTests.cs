using System.Globalization;
using System.Text;

namespace BlobNotebooks.Tests;

public class CsvTests : ScratchFolder
{
    [Theory]
    [InlineData("x,y,mass\n-0.1,20.7,0.001\n0.3333333333333333,2,1234.5\n")]
    [InlineData("MASS, Y, X\r\n0.001, 20.7, -0.1\r\n\r\n,,\r\n1234.5, 2, 0.3333333333333333")]
    [InlineData(
        "sep=;\nMy particles, 2nd try\nx (m);y (m);Mass [kg];\n-0,1;20,7;1,0E-03;\n0,3333333333333333;2;1234,5;\n;;;\n"
    )]
    [InlineData(
        "x\ty\tm\tnote\r-0,1\t20,7\t0,001\tfirst, 1st\r0,3333333333333333\t2\t1234,5\t\"two\nlines\"\r"
    )]
    [InlineData(
        "\"x\",\"y\",\"mass\"\n\"-0,1\",\"20,7\",\"0,001\"\n\"0,3333333333333333\",\"2\",\"1234,5\"\n"
    )]
    [InlineData(
        "# made by savetxt\n# y x mass\n2.069999999999999929e+01 -1.000000000000000056e-01 1.000000000000000021e-03\n2 3.333333333333333148e-01 1.2345e+03\n"
    )]
    [InlineData(
        "# mass x y\n0.001,-0.1,20.7\n# a remark, \"with a quote\n1234.5,0.3333333333333333,2\n"
    )]
    [InlineData(
        "% from MATLAB's save -ascii\n  -1.0000000e-01   2.0700000e+01   1.0000000e-03\n   0.3333333333333333   2.0000000e+00   1.2345000e+03\n"
    )]
    [InlineData(" N = 2\n -1.0D-01  0.207d+02  1.0D-03\n  .3333333333333333  2.  0.12345+004\n")]
    [InlineData(",x,y,mass\n0,−0.1,+20.7,0.001\n1,0.3333333333333333,2,1234.5\n")]
    [InlineData("x,y,mass\n[m],[m],[kg]\n-0.1,20.7,0.001\n0.3333333333333333,2,1234.5\n")]
    [InlineData(
        "Step 100 time 0.5\nx (m) y (m) mass (kg) id\n-0.1 20.7 0.001 1\n0.3333333333333333 2 1234.5 2\n"
    )]
    [InlineData("# m_i x_i y_i\n0.001,-0.1,20.7\n1234.5,0.3333333333333333,2\n")]
    [InlineData("# x [m] y [m] mass [kg]\n-0.1 20.7 0.001\n0.3333333333333333 2 1234.5\n")]
    [InlineData("x,y,mass\nm,m,kg\n-0.1,20.7,0.001\n0.3333333333333333,2,1234.5\n")]
    [InlineData("2\n-0.1 20.7 0.001\n0.3333333333333333 2 1234.5\n")]
    [InlineData("-0,1 20,7 0,001\n0,3333333333333333 2 1234,5\n")]
    public void EveryFormGivesTheSameDoubles(string text)
    {
        Encoding windows = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            windows,
        ];
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        try
        {
            foreach (
                Encoding encoding in encodings.Where(encoding =>
                    encoding != windows || !text.Contains('−', StringComparison.Ordinal)
                )
            )
            {
                File.WriteAllText(In("p.csv"), "# Messung für Herrn Ångström\n" + text, encoding);
                Particles particles = Particles.ReadCsv(In("p.csv"));
                Assert.Equal(
                    [-0.1, 1.0 / 3, 20.7, 2, 0.001, 1234.5],
                    particles.Position.All().Concat(particles.Mass)
                );
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("x,mass\n1,2\n3,oops\n", "line 3, column 2", "oops")]
    [InlineData("x,y,mass\n1,O.5,x\n1,2,3\n", "line 2, column 2", "O.5")]
    [InlineData("1,O.5\n1,2\n", "line 1, column 2", "O.5")]
    [InlineData("x,mass\n1,2\n\n#VALUE!,2\n", "line 4, column 1", "#VALUE!")]
    [InlineData("x,y,mass\n1,2,3\n1,,3\n", "line 3, column 2", "missing")]
    [InlineData("x\ty\tmass\n1\t2\t3\n1\t\t3\n", "line 3", "missing")]
    [InlineData("x,mass\n1,NaN\n2,1\n", "line 2, column 2", "finite")]
    [InlineData("x,mass\n1,-2\n", "line 2, column 2", "0 or more")]
    [InlineData("x,mass\n0,5,1,25\n", "line 2, column 3", "Decimal commas")]
    [InlineData("x\tmass\n1,234\t2\n", "line 2, column 1", "decimalSeparator")]
    [InlineData("x;mass\n1.234;2\n", "line 2, column 1", "decimalSeparator")]
    [InlineData("x;mass\n0,5;2\n1.234;2\n", "line 3, column 1", "grouping")]
    [InlineData("x;mass\n0,5;2\n1.234,5;2\n", "line 3, column 1", "grouping")]
    [InlineData("x,why,mass\n1,2,3\n", "line 1", "column 2")]
    [InlineData("x,y,mas\n1,2,3\n", "line 1", "the nearest is \"mass\"")]
    [InlineData("a,b,c\n1,2,3\n", "line 1", "columns")]
    [InlineData("# columns are mass, then x\n1 2\n", "line 1", "columns")]
    [InlineData("x y mass id\n0.1 0.2 0.5 1\n0.3     0.25 2\n", "line 3", "missing")]
    [InlineData("NA,0.5\n1,2\n", "line 1, column 1", "NA")]
    [InlineData(",0.5\n1,2\n", "line 1, column 1", "missing")]
    [InlineData("0.5,\n1,2\n", "line 1, column 2", "missing")]
    [InlineData("# columns: weight xpos ypos\n1,2,3\n", "line 1", "columns")]
    [InlineData("1,2\nx,mass\n3,4\n", "line 2, column 1", "finite number")]
    [InlineData("x,X,mass\n1,2,3\n", "line 1", "both")]
    [InlineData("t,x,mass\n0,1,1\n1,1,1\n", "line 3, column 1", "one time")]
    [InlineData("x,mass,note\n1,2,ok\n1,2,\"open\n3,4,lost\n", "line 3", "quotation")]
    [InlineData("x,mass\n", "no row of numbers", "")]
    [InlineData("", "no row of numbers", "")]
    [InlineData("PK\u0003\u0004", "truncated or damaged", "")]
    [InlineData("\u0001\0\0\0", "not a text file", "")]
    public void WhatIsDamagedOrAmbiguousIsRefusedWithItsPlace(
        string text,
        string place,
        string cause
    ) => Check.Refused(() => Particles.ReadCsv(Written("p.csv", text)), "p.csv", place, cause);

    [Fact]
    public void ArgumentsSettleWhatTheFileLeavesOpen()
    {
        Particles particles = Particles.ReadCsv(
            Written("p.txt", "a\tb\tc\n7\t1,234\t2\n"),
            columns: "_, mass, x",
            decimalSeparator: ','
        );
        Assert.Equal((1.234, 2), (particles.Mass[0], particles.Position[0][0]));
    }

    [Fact]
    public void WhatIsWrittenReadsBackExactly()
    {
        Snapshot end = Check.Newtonian(3, 0.4).Run(0.3).Final;
        end.SaveCsv(In("end.csv"));
        Particles.ReadCsv(In("end.csv")).SaveCsv(In("again.csv"));
        Particles read = Particles.ReadCsv(In("again.csv"));
        Assert.Equal(
            end.Position.All().Concat(end.Mass).Concat(end.Density),
            read.Position.All().Concat(read.Mass).Concat(read.Density)
        );
    }

    [Fact]
    public void SamplesAreInterpolatedAndIntegratedExactly()
    {
        // 1 + x + 2y + xy is bilinear, so any grid holds it exactly.
        static double Exact(double x, double y) => 1 + x + 2 * y + x * y;
        double[] xs = [0, 0.25, 1];
        double[] ys = [0, 2];
        string rows = string.Concat(
            ys.SelectMany(y => xs.Reverse().Select(x => CsvText.Line([Exact(x, y), y, x])))
        );
        foreach (
            InitialDensity density in new[]
            {
                Densities.ReadCsv(Written("d.csv", "rho,y,x\n" + rows)),
                Densities.FromGrid(xs.SelectMany(x => ys.Select(y => Exact(x, y))), xs, ys),
            }
        )
        {
            Check.Close(Exact(0.6, 0.3), density.Value(0.6, 0.3), 1e-15);
            Assert.Equal(0, density.Value(1.01, 1));
            Check.Close(8, density.Mass(2), 1e-15);
            Check.Close(13.0 / 3, density.Integral(2, 0), 1e-15);
        }

        Check.Refused(
            () => Densities.ReadCsv(Written("d.csv", "x,y,density\n0,0,1\n0,1,1\n1,0,1\n")),
            "3 rows",
            "2 × 2"
        );
        Check.Refused(
            () => Densities.ReadCsv(Written("d.csv", "x,y,density\n0,0,1\n0,1,1\n1,0,1\n1,0,2\n")),
            "(1, 0) twice"
        );
        Check.Refused(() => Densities.FromGrid([1, 1], [1, 0]), "x[1] is 0");
    }
}
