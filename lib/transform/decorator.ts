import type { Shape } from "./shape.ts";
import { BaseTransformer, type RouteContext, type TransformOptions } from "./transformer.ts";

export type TransformerClass<Raw = Request> = new (options: TransformOptions) => BaseTransformer<Raw>;

export type WrappedHandler<Raw = Request, Result = unknown> = (raw: Raw, context?: RouteContext) => Promise<Result>;

/** A `Response` stays one. What a response shape makes of any other result is not known. */
type Reshaped<Result, ResponseShape> = [ResponseShape] extends [undefined]
  ? Awaited<Result>
  : Awaited<Result> extends Response
    ? Response
    : unknown;

export interface TransformFactory<Raw = Request> {
  <Data = Record<string, unknown>, ResponseShape extends Shape | undefined = undefined>(
    options: TransformOptions<Data> & { requestShape: Shape; responseShape?: ResponseShape },
  ): <Result>(handler: (data: Data, raw: Raw) => Result) => WrappedHandler<Raw, Reshaped<Result, ResponseShape>>;
  <ResponseShape extends Shape | undefined = undefined>(
    options?: TransformOptions & { requestShape?: undefined; responseShape?: ResponseShape },
  ): <Result>(handler: (raw: Raw) => Result) => WrappedHandler<Raw, Reshaped<Result, ResponseShape>>;
}

/** The handler that was last wrapped under each type. */
export const handlerRegistry = new Map<string, WrappedHandler>();

/** Gives a factory that compiles shapes once, and returns a wrapper for handlers of this type. */
export function createTransformDecorator<Raw = Request>(
  handlerType: string,
  resolveTransformer: (handlerType: string) => TransformerClass<Raw> = () => BaseTransformer,
): TransformFactory<Raw> {
  const factory = (options: TransformOptions = {}) => {
    const shapesRequest = options.requestShape !== undefined;
    const shapesResponse = options.responseShape !== undefined;
    const transformer = shapesRequest || shapesResponse ? new (resolveTransformer(handlerType))(options) : undefined;
    return (handler: (...inputs: unknown[]) => unknown) => {
      const wrapped: WrappedHandler<Raw> = async (raw, context) => {
        if (!transformer) return handler(raw);
        const inputs = shapesRequest ? [await transformer.transformRequest(raw, context), raw] : [raw];
        const result = await handler(...inputs);
        return shapesResponse ? transformer.transformResponse(result) : result;
      };
      handlerRegistry.set(handlerType, wrapped as WrappedHandler);
      return wrapped;
    };
  };
  return factory as TransformFactory<Raw>;
}
