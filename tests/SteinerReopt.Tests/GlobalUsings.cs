global using SteinerReopt.Graphs;
global using SteinerReopt.Tests.Support;
