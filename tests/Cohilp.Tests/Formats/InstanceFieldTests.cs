using System.Text.Json;
using System.Text.Json.Nodes;
using Cohilp.Formats.Fields;
using Cohilp.Formats.Json;

namespace Cohilp.Tests;

/// <summary>One table of fields drives JSON, tables, settings and the schema.</summary>
public sealed class InstanceFieldTests : Workspace
{
    private const string Labels = """
        {"type":["object","null"],"additionalProperties":false,"properties":{
          "currency":{"type":["string","null"]}, "period":{"type":["string","null"]}, "roadMap":{"type":["string","null"]},
          "forecastRange":{"type":["object","null"],"required":["low","high","stores"],"additionalProperties":false,
          "properties":{"low":{"type":"number"},"high":{"type":"number"},"stores":{"type":"integer"}}},
        "fitted":{"type":["array","null"],"items":{"type":"string"}},
          "brands":{"type":["object","null"],"additionalProperties":{"type":"string"}},
          "districts":{"type":["object","null"],"additionalProperties":{"type":"string"}},
          "names":{"type":["object","null"],"additionalProperties":{"type":"string"}}}}
        """;

    /// <summary>With COHILP_WRITE_SCHEMA set, this writes the file anew.</summary>
    [Fact]
    public void ThePublishedSchemaIsTheOneThatTheFieldsGive()
    {
        var path = Repository("schemas/instance.schema.json");
        var schema =
            WholeSchema().ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }) + "\n";
        if (Environment.GetEnvironmentVariable("COHILP_WRITE_SCHEMA") is not null)
        {
            File.WriteAllText(path, schema);
        }

        Assert.Equal(schema, File.ReadAllText(path));
    }

    [Fact]
    public void EveryPropertyOfARecordHasAField()
    {
        static void HasAll<T>(FieldTable<T> fields, params string[] others)
        {
            var keys = fields.Select(field => field.Key.Split('.')[0]);
            var properties = typeof(T)
                .GetProperties()
                .Where(property =>
                    property.CanWrite
                    && !property.IsDefined(typeof(System.ComponentModel.EditorBrowsableAttribute), false)
                )
                .Select(property => property.Name);
            Assert.Empty(properties.Except([.. keys, .. others], StringComparer.OrdinalIgnoreCase));
        }

        HasAll(InstanceFields.Levels);
        HasAll(InstanceFields.Customers, "Location");
        HasAll(InstanceFields.Sites, "Location");
        HasAll(InstanceFields.Competitors, "Location");
        HasAll(InstanceFields.Rules);
        HasAll(InstanceFields.Designs);
        HasAll(InstanceFields.Whole, "Distances", "StoreRules");
    }

    private static JsonObject WholeSchema()
    {
        var schema = ObjectSchema(InstanceFields.Whole);
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", $"Cohilp instance, versions 1 to {InstanceJson.Newest}");
        schema.Insert(
            2,
            "description",
            "The shape only. The reader also checks rules between values, such as unique ids."
        );
        schema["required"]!.AsArray().Add("format");
        schema["required"]!.AsArray().Add("version");
        var properties = schema["properties"]!.AsObject();
        properties.Insert(0, "$schema", JsonNode.Parse("""{"type":["string","null"]}"""));
        properties.Insert(1, "format", new JsonObject { ["const"] = InstanceJson.Format });
        properties.Insert(
            2,
            "version",
            new JsonObject
            {
                ["type"] = "integer",
                ["minimum"] = 1,
                ["maximum"] = InstanceJson.Newest,
            }
        );
        properties["labels"] = JsonNode.Parse(Labels);
        return schema;
    }

    private static JsonObject ObjectSchema(IEnumerable<IInstanceField> fields, int depth = 0)
    {
        var required = new JsonArray();
        var properties = new JsonObject();
        foreach (var group in fields.GroupBy(field => field.Key.Split('.')[depth]))
        {
            var field = group.First();
            var isObject = field.Key.Split('.').Length > depth + 1;
            var schema = isObject ? ObjectSchema(group, depth + 1) : JsonNode.Parse(field.Kind.Schema)!.AsObject();
            if (!isObject && field.Kind.Entries is { } entries)
            {
                schema["items"] = ObjectSchema(entries);
            }

            if (!isObject && field.Presence == Presence.Required)
            {
                required.Add(group.Key);
            }
            else
            {
                AllowNull(schema);
            }

            properties[group.Key] = schema;
        }

        return new JsonObject
        {
            ["type"] = "object",
            ["required"] = required,
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
    }

    private static void AllowNull(JsonObject schema)
    {
        schema["enum"]?.AsArray().Add(null);
        schema["anyOf"]?.AsArray().Add(new JsonObject { ["type"] = "null" });
        if ((string?)schema["type"] is { } type)
        {
            schema["type"] = new JsonArray(type, "null");
        }
    }
}
