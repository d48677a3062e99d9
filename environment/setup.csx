// Loads BlobNotebooks from this checkout into a notebook: #load "../../environment/setup.csx"
// If the files below are missing, run `dotnet build`. After a later build, restart the kernel.
#r "../artifacts/notebook/BlobNotebooks.dll"
#r "../artifacts/notebook/BlobNotebooks.Views.dll"
#r "../artifacts/notebook/BlobNotebooks.Interactive.dll"
#r "../artifacts/notebook/DynamicObj.dll"
#r "../artifacts/notebook/MathNet.Numerics.dll"
#r "../artifacts/notebook/Microsoft.Data.Analysis.dll"
#r "../artifacts/notebook/Microsoft.ML.DataView.dll"
#r "../artifacts/notebook/Plotly.NET.dll"
#r "../artifacts/notebook/Plotly.NET.CSharp.dll"

BlobNotebooks.Interactive.NotebookExtension.Load(Microsoft.DotNet.Interactive.Kernel.Root);
