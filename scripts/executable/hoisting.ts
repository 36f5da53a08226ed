/**
 * Gives the bundle's classes and constants back their constancy, which is worth about a twentieth.
 *
 * The bundler makes a `var` of each. If a module that is loaded later shares it, it is also assigned
 * inside a function that starts its module. V8 then has to fetch and check it at each use, whereas
 * it builds a `let` that is never assigned into optimised code. So the modules that run at once are
 * taken out of their functions, in the order in which they would have run.
 */
import ts from "typescript";

/** The name and statements of `var init_x = __esm({ "x.ts"() { ... } })`. */
function starterOf(statement: ts.Statement): [string, readonly ts.Statement[]] | undefined {
  if (!ts.isVariableStatement(statement)) return undefined;
  const [{ name, initializer: call }] = statement.declarationList.declarations;
  if (!call || !ts.isCallExpression(call) || call.expression.getText() !== "__esm") return;
  const [table] = call.arguments;
  const method = ts.isObjectLiteralExpression(table) ? table.properties[0] : undefined;
  if (!method || !ts.isMethodDeclaration(method) || method.modifiers || !method.body) return;
  return [name.getText(), method.body.statements];
}

function calledBy(statement: ts.Statement): string {
  const isCall = ts.isExpressionStatement(statement) && ts.isCallExpression(statement.expression);
  return isCall ? statement.expression.expression.getText() : "";
}

function assignedBy(statement: ts.Statement): string {
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) {
    return "";
  }
  const { left, operatorToken } = statement.expression;
  return operatorToken.kind === ts.SyntaxKind.EqualsToken ? left.getText() : "";
}

function varsOf(statement: ts.Statement): readonly ts.VariableDeclaration[] {
  const isVar = ts.isVariableStatement(statement) &&
    (statement.declarationList.flags & ts.NodeFlags.BlockScoped) === 0;
  return isVar ? statement.declarationList.declarations : [];
}

/** Takes a bundle that has not been minified. */
export function hoistModules(bundle: string): string {
  const { statements } = ts.createSourceFile("bundle.js", bundle, ts.ScriptTarget.Latest, true);
  const starters = new Map(statements.map(starterOf).filter((starter) => starter !== undefined));
  const started = new Set<string>();
  /** Names that were declared ahead of their modules, and have yet to be given a value. */
  const waiting = new Set<string>();
  const output: string[] = [];

  function add(statement: ts.Statement): void {
    const called = calledBy(statement);
    const vars = varsOf(statement);
    if (starters.has(called)) {
      if (started.size < started.add(called).size) starters.get(called)?.forEach(add);
    } else if (vars.length === 0) {
      output.push((waiting.delete(assignedBy(statement)) ? "let " : "") + statement.getText());
    }
    for (const one of vars) {
      if (one.initializer === undefined) waiting.add(one.getText());
      else output.push(`let ${one.getText()};`);
    }
  }
  statements.filter((statement) => starterOf(statement) === undefined).forEach(add);

  const later = [...starters].map(([name, body]) =>
    started.has(name)
      ? `function ${name}() {}`
      : `function ${name}() { ${name} = () => {};\n${
        body.map((one) => one.getText()).join("\n")
      }\n}`
  );
  return [...[...waiting].map((name) => `var ${name};`), ...later, ...output].join("\n");
}
