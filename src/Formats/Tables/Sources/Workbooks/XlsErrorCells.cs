using static System.Buffers.Binary.BinaryPrimitives;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>
/// Finds the cells of an .xls file that hold an error, such as a lookup that failed. ExcelDataReader gives those as
/// blank, and a blank cost would quietly become the level's own. They are known by the bytes of their records.
/// </summary>
internal static class XlsErrorCells
{
    private const byte NotAvailable = 0x2A;

    /// <summary>The errors of one sheet as a spreadsheet shows them, by row from 1 and column from 0.</summary>
    public static Dictionary<(int Row, int Column), Cell> In(ReadOnlySpan<byte> file, int wantedSheet)
    {
        var errors = new Dictionary<(int, int), Cell>();
        var sheet = -1;
        for (var rest = file; !rest.IsEmpty; rest = rest[1..])
        {
            byte? code = null;
            switch (rest)
            {
                // BOF of a worksheet.
                case [0x09, 0x08, 0x10, 0x00, 0x00, 0x06, 0x10, 0x00, ..]:
                    sheet++;
                    break;

                // BOOLERR with its error flag set.
                case [0x05, 0x02, 0x08, 0x00, _, _, _, 0x00, _, _, var constant, 0x01, ..]:
                    code = constant;
                    break;

                // FORMULA whose stored value is an error.
                case [0x06, 0x00, _, _, _, _, _, 0x00, _, _, 0x02, _, var result, _, _, _, 0xFF, 0xFF, ..]:
                    code = result;
                    break;
            }

            if (code is not null && sheet == wantedSheet)
            {
                errors[(ReadUInt16LittleEndian(rest[4..]) + 1, rest[6])] = new Cell(
                    code == NotAvailable ? "#N/A" : "#ERROR!"
                );
            }
        }

        return errors;
    }
}
