global using SteinerReopt.Formats.Networks;
global using SteinerReopt.Formats.Text;
