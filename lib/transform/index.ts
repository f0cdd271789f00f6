export {
  createTransformDecorator,
  handlerRegistry,
  type TransformerClass,
  type TransformFactory,
  type WrappedHandler,
} from "./decorator.ts";
export type { RequestDocument, ResponseDocument } from "./documents.ts";
export { compileExpression } from "./expression.ts";
export type { Shape } from "./shape.ts";
export { BaseTransformer, type RouteContext, type TransformOptions } from "./transformer.ts";
