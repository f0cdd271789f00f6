import { compileExpression } from "./expression.ts";

/** A string is a JMESPath expression. Objects and arrays nest, and anything else is a constant. */
export type Shape = string | number | boolean | null | readonly Shape[] | { readonly [field: string]: Shape };

export type FieldPath = readonly PropertyKey[];

/** As in `labels.team` or `items[0]`. */
export function fieldName(path: FieldPath): string {
  return path
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`))
    .join("")
    .replace(/^\./, "");
}

/** Compiles every expression of a shape. One that finds nothing gives `missing`. */
export function compileShape(shape: Shape, missing?: null, path: FieldPath = []): (document: unknown) => unknown {
  if (typeof shape === "string") {
    const expression = compileExpression(shape, fieldName(path));
    return (document) => expression(document) ?? missing;
  }
  if (shape === null || typeof shape !== "object") return () => shape;
  if (Array.isArray(shape)) {
    const items = shape.map((item, index) => compileShape(item, missing, [...path, index]));
    return (document) => items.map((item) => item(document));
  }
  const fields = Object.entries(shape).map(
    ([key, part]) => [key, compileShape(part, missing, [...path, key])] as const,
  );
  return (document) =>
    Object.fromEntries(fields.map(([key, part]) => [key, part(document)]).filter(([, value]) => value !== undefined));
}

/** The expression that gave the value at `path`, if one did. */
export function expressionAt(shape: Shape | undefined, [key, ...rest]: FieldPath): string | undefined {
  if (typeof shape === "string") return shape;
  if (!shape || typeof shape !== "object" || key === undefined || !Object.hasOwn(shape, key)) return undefined;
  return expressionAt((shape as Record<PropertyKey, Shape>)[key], rest);
}

/** Every expression of a shape, with the field that it gives. */
export function expressionsOf(shape: Shape | undefined, path: FieldPath = []): { field: string; text: string }[] {
  if (typeof shape === "string") return [{ field: fieldName(path), text: shape }];
  if (!shape || typeof shape !== "object") return [];
  const parts = Array.isArray(shape) ? [...shape.entries()] : Object.entries(shape);
  return parts.flatMap(([key, part]) => expressionsOf(part, [...path, key]));
}
