// Eight doubles side by side, one for each customer of a block. Simd.cs in Core has the helpers.
global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
