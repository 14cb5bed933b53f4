// Checks of an object whose `type` says which other fields it has.
import * as check from './checks.js';

/** Checks the object's other fields, of which the named ones are required. */
export type FieldReader = <T>(fields: check.Fields<T>, ...required: (keyof T)[]) => T;

export function variant<const Type>(
  types: readonly Type[],
): check.Check<{ type: Type; read: FieldReader }> {
  const checkType = check.oneOf(types);
  return (value, name) => ({
    type: checkType((value as { type?: unknown } | null | undefined)?.type, `${name}.type`),
    read: (fields, ...required) =>
      check.object({ type: checkType, ...fields }, required)(value, name),
  });
}
