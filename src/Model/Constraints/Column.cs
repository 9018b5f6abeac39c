namespace Cohilp.Model.Constraints;

/// <summary>One site at one level: a facility that a plan may have.</summary>
public readonly record struct Column(int Site, int Level);

/// <summary>Numbers the columns of a market, site by site, for the arrays that hold something for each.</summary>
public readonly record struct ColumnNumbers(int Sites, int Levels)
{
    public int Count => Sites * Levels;

    public Column this[int number] => new(number / Levels, number % Levels);

    public int Of(int site, int level) => site * Levels + level;

    public int Of(Column column) => Of(column.Site, column.Level);
}
