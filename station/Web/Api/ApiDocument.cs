using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Station.Domain;

namespace Station.Web;

/// <summary>What the OpenAPI document needs beyond the routes: the token, and the types that write their own JSON.</summary>
internal static class ApiDocument
{
    private const string Scheme = "bearer";
    private const JsonSchemaType AnyValue = JsonSchemaType.Number | JsonSchemaType.String | JsonSchemaType.Boolean;

    public static void Describe(OpenApiOptions options) => options
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "Station", Version = Software.Version };
            document.Servers = [];
            document.AddComponent(Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = Scheme });
            return Task.CompletedTask;
        })
        .AddOperationTransformer((operation, context, _) =>
        {
            if (context.Description.ActionDescriptor.EndpointMetadata.OfType<IAuthorizeData>().FirstOrDefault()?.Policy is { } policy)
            {
                operation.Description = $"For tokens of these roles: {string.Join(", ", May.Roles[policy].Select(Names.Name))}.";
                operation.Security = [new() { [new(Scheme, context.Document)] = [] }];
                operation.Responses!["401"] = new OpenApiResponse { Description = "No token, or one that is unknown or revoked." };
                operation.Responses["403"] = new OpenApiResponse { Description = "The token's role may not do this." };
            }

            return Task.CompletedTask;
        })
        .AddSchemaTransformer((schema, context, _) =>
        {
            var type = context.JsonTypeInfo.Type;
            if (type == typeof(DateTimeOffset))
            {
                (schema.Type, schema.Format) = (JsonSchemaType.String, "date-time");
            }
            else if (type == typeof(IReadOnlyList<Measurement>))
            {
                schema.Items = MeasurementSchema();
            }

            return Task.CompletedTask;
        });

    private static OpenApiSchema MeasurementSchema() => new()
    {
        Type = JsonSchemaType.Object,
        Required = new HashSet<string> { "name", "value", "unit", "verdict" },
        Properties = new Dictionary<string, IOpenApiSchema>
        {
            ["name"] = Of(JsonSchemaType.String),
            ["value"] = Of(AnyValue | JsonSchemaType.Null),
            ["unit"] = Of(JsonSchemaType.String | JsonSchemaType.Null),
            ["min"] = Of(JsonSchemaType.Number),
            ["max"] = Of(JsonSchemaType.Number),
            ["min_exclusive"] = Of(JsonSchemaType.Boolean),
            ["max_exclusive"] = Of(JsonSchemaType.Boolean),
            ["warn_min"] = Of(JsonSchemaType.Number),
            ["warn_max"] = Of(JsonSchemaType.Number),
            ["equals"] = Of(AnyValue),
            ["one_of"] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = Of(AnyValue) },
            ["matches"] = Of(JsonSchemaType.String),
            ["verdict"] = new OpenApiSchema { Enum = [.. Names.All<Verdict>()] },
            ["warning"] = Of(JsonSchemaType.Boolean),
        },
    };

    private static OpenApiSchema Of(JsonSchemaType type) => new() { Type = type };
}
