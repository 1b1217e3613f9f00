using System.Numerics;
using Cutpoint.Numerics;

namespace Cutpoint.Tests;

/// <summary>The vector functions against the scalar ones of the C library.</summary>
public class VectorMathTests
{
    [Fact]
    public void ExpAndLogAreWithinThreeUnitsInTheLastPlace()
    {
        static void Close(double expected, double actual) =>
            Assert.True(Math.Abs(BitConverter.DoubleToInt64Bits(expected) - BitConverter.DoubleToInt64Bits(actual)) <= 3,
                $"{actual} for {expected}");
        var random = new RandomStream(1);
        for (var k = 0; k < 100_000; k++)
        {
            var x = 690 * ((2 * random.NextDouble()) - 1) * Math.Pow(10, -random.Next(12));
            Close(Math.Exp(x), VectorMath.Exp(Vector.Create(x))[0]);
            Close(Math.Log(Math.Exp(x)), VectorMath.Log(Vector.Create(Math.Exp(x)))[0]);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.5)]
    [InlineData(1e-310)]
    [InlineData(double.NaN)]
    public void WhatHasNoOrdinaryLogIsMinusInfinity(double x) => Assert.Equal(double.NegativeInfinity, VectorMath.Log(Vector.Create(x))[0]);

    [Fact]
    public void DecayKeepsNaN() => Assert.Equal(double.NaN, Lanes.Decay(Vector.Create(double.NaN))[0]);
}
