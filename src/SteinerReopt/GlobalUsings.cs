global using SteinerReopt.Graphs;
