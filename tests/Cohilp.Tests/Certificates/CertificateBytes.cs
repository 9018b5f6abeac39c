namespace Cohilp.Tests;

/// <summary>Writes the values of docs/certificate-format.md, with none of the solver's code.</summary>
internal sealed class CertificateBytes
{
    private readonly List<byte> _bytes = [];

    public byte[] Packed => Certified.Packed([.. _bytes]);

    public CertificateBytes Whole(params long[] values)
    {
        foreach (var value in values)
        {
            var rest = value;
            while (rest >= 0x80)
            {
                _bytes.Add((byte)(rest | 0x80));
                rest >>= 7;
            }

            _bytes.Add((byte)rest);
        }

        return this;
    }

    public CertificateBytes List(params int[] values) => Whole([values.Length, .. values.Select(value => (long)value)]);

    public CertificateBytes Numbers(params IEnumerable<double> values)
    {
        static long Signed(long value) => value >= 0 ? 2 * value : -2 * value - 1;
        foreach (var value in values)
        {
            var exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
            Whole(value == 0 ? [0] : [Signed((long)Math.ScaleB(value, -exponent)), Signed(exponent)]);
        }

        return this;
    }
}
