using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SteinerReopt.Cli.Tests;

/// <summary>
/// The layout that docs/architecture.md describes. It asks the compiler what each name in the source refers to, since a
/// public type's namespace does not show its folder, and a constant leaves no trace in the compiled code.
/// </summary>
public class ArchitectureTests
{
    /// <summary>Stands for the files that lie directly in a folder.</summary>
    private const string Top = ".";

    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO;"
        + "global using System.Linq; global using System.Net.Http; global using System.Threading;"
        + "global using System.Threading.Tasks;";

    private static readonly string Source = Path.Combine(ManualTests.Root, "src");

    /// <summary>For each folder that has others inside, their order. Each may use only those before it.</summary>
    private static readonly Dictionary<string, string> Orders = new()
    {
        ["SteinerReopt"] = "Graphs Changes Heuristics Exact Rounds Paper Search Planning .",
        ["SteinerReopt/Exact"] = "Simplex Bounds Reductions Flows Kept Connect",
        ["SteinerReopt/Search"] = "Lanes .",
        ["SteinerReopt.Formats"] = "Text Networks Geo Readers Results Writers Reports Requests WhatIf Maps . Hosting",
        ["SteinerReopt.Formats/Geo"] = "Systems Layers Cleaning Matching Sites . Released",
        ["SteinerReopt.Workflow"] = "Model Storage Work Orchestration Intake Http Maps Hosting",
    };

    [Theory]
    [InlineData("SteinerReopt")]
    [InlineData("SteinerReopt.Formats")]
    [InlineData("SteinerReopt.Workflow")]
    public void Each_folder_uses_only_those_before_it(string project)
    {
        CSharpCompilation compilation = Compile(project);
        var faults = new SortedSet<string>(StringComparer.Ordinal);
        int usesAcrossFiles = 0;
        foreach (SyntaxTree user in compilation.SyntaxTrees)
        {
            SemanticModel model = compilation.GetSemanticModel(user);
            foreach (SimpleNameSyntax name in user.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                if (model.GetSymbolInfo(name).Symbol is not { Kind: not SymbolKind.Namespace } symbol)
                    continue;

                // A partial type is in order if any of its parts is.
                string[] homes = [.. symbol.DeclaringSyntaxReferences.Select(part => part.SyntaxTree.FilePath)];
                if (homes.Length == 0 || homes.Contains(user.FilePath))
                    continue;
                usesAcrossFiles++;
                if (!homes.Any(home => MayUse(user.FilePath, home)))
                    faults.Add($"{user.FilePath} uses {homes[0]}");
            }
        }

        Assert.True(usesAcrossFiles > 500, "Too few names were resolved for the test to mean anything.");
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void The_hosts_see_no_internals()
    {
        string[] hosts = ["SteinerReopt.Workflow", "SteinerReopt.Functions", "steiner-reopt"];
        foreach (string library in (string[])["SteinerReopt", "SteinerReopt.Formats", "SteinerReopt.Workflow"])
        {
            IEnumerable<string> friends = Assembly
                .Load(library)
                .GetCustomAttributes<InternalsVisibleToAttribute>()
                .Select(friend => friend.AssemblyName);
            Assert.Empty(friends.Intersect(hosts));
        }
    }

    [Fact]
    public void No_line_passes_120_columns_unless_a_string_makes_it()
    {
        IEnumerable<string> tooLong =
            from folder in (string[])["src", "tests", "benchmarks"]
            from path in FilesIn(Path.Combine(ManualTests.Root, folder))
            from line in File.ReadLines(path).Index()
            where line.Item.Length > 120 && !line.Item.TrimStart(' ', '+', '$', '@').StartsWith('"')
            select $"{path}:{line.Index + 1}";
        Assert.Empty(tooLong);
    }

    /// <summary>Compares the two paths at the first place where they part.</summary>
    private static bool MayUse(string user, string used)
    {
        string[] userFolders = [.. user.Split('/')[..^1], Top];
        string[] usedFolders = [.. used.Split('/')[..^1], Top];
        int shared = userFolders.AsSpan().CommonPrefixLength(usedFolders);
        if (shared == userFolders.Length)
            return true;

        string[] order = Orders.GetValueOrDefault(string.Join('/', userFolders[..shared]), "").Split(' ');
        int placeOfUsed = Array.IndexOf(order, usedFolders[shared]);
        return placeOfUsed >= 0 && placeOfUsed < Array.IndexOf(order, userFolders[shared]);
    }

    private static CSharpCompilation Compile(string project)
    {
        IEnumerable<SyntaxTree> files =
            from path in FilesIn(Path.Combine(Source, project))
            let name = Path.GetRelativePath(Source, path).Replace('\\', '/')
            select CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: name);
        IEnumerable<MetadataReference> references =
            from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            where Path.GetFileNameWithoutExtension(path) != project
            select MetadataReference.CreateFromFile(path);
        return CSharpCompilation.Create(project, [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings)], references);
    }

    private static IEnumerable<string> FilesIn(string folder) =>
        Directory
            .EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Where(path => !Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar).Contains("obj"));
}
