using System.Collections.Concurrent;
using SteinerReopt.Exact.Connect;
using SteinerReopt.Exact.Flows;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Tests.Exact.Flows;

public class BandTests
{
    [Fact]
    public void Bands_CoverTheGraph_AndReachOnlyIntoTheNext() => RandomInstance.ForSeeds(100, random =>
        {
            Graph graph = new Kernel(RandomInstance.Medium(random).Graph).Graph;
            Band[] bands = Band.AllOf(graph, leastEdges: random.Next(1, 10));

            int[] vertices = Arrays.Identity(graph.VertexCount);
            Edge[] edges = graph.Edges.ToArray();
            Assert.Equal(vertices, bands.SelectMany(band => vertices[band.Vertices]));
            Assert.Equal(edges, bands.SelectMany(band => edges[band.Edges]));
            for (int i = 0; i < bands.Length; i++)
            {
                int[] own = vertices[bands[i].Vertices];
                int[] near = [.. bands.Skip(i).Take(2).SelectMany(band => vertices[band.Vertices])];
                Assert.All(edges[bands[i].Edges], edge => Assert.True(own.Contains(edge.U) && near.Contains(edge.V)));
            }
        });

    /// <summary>Each item waits a moment, so that the idle member soon gets to take one.</summary>
    [Fact]
    public void AnIdleMember_HelpsWithALoop_AndItsFaultReachesTheOwner()
    {
        var crew = new Crew(members: 2);
        var idle = new Thread(() => crew.Join(() => { }));
        idle.Start();

        var threads = new ConcurrentDictionary<Thread, bool>();
        void DoItem(int item)
        {
            threads[Thread.CurrentThread] = true;
            SpinWait.SpinUntil(() => threads.Count == 2, millisecondsTimeout: 20);
            if (Thread.CurrentThread == idle)
                throw new InsufficientMemoryException();
        }

        void LoopUntilHelped()
        {
            for (int tries = 0; tries < 3000; tries++)
                Crew.For(2, DoItem);
        }

        Assert.Throws<InsufficientMemoryException>(() => crew.Join(LoopUntilHelped));
        idle.Join();
    }

    [Fact]
    public void Flows_TakeTheSameCourse_OnAnyNumberOfThreads()
    {
        Instance grid = RandomInstance.Grid(new Random(1), 70, 70, terminals: 100);
        Graph graph = new Kernel(grid.Graph).Graph;
        Assert.True(Band.AllOf(graph, Tuning.Flows.LeastBandEdges).Length > 4);

        Assert.Equal(DualOn(threads: 1), DualOn(threads: 3));

        long[] DualOn(int threads)
        {
            var node = new Subproblem(graph, Costs.Infinite, new SeededRandom(1), Budget.Unlimited());
            DegreeTests.Run(node.Kernel, node.Budget);
            var crew = new Crew(threads);
            for (int other = 1; other < threads; other++)
                new Thread(() => crew.Join(() => { })).Start();
            crew.Join(() =>
                _ = new FlowPass(node).Run(FlowEffort.UntilMuchIsRuledOut).TakeWhile(_ => !node.IsProved).Count()
            );
            return node.Dual!.Ascent.ArcCosts;
        }
    }
}
