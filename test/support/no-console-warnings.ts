// Many specs declare faulty rules on purpose. Those about warnings put a spy of their own in front of this.
const { warn } = console;
console.warn = (text, ...rest) => {
  if (!String(text).startsWith('nestjs-method-validation: ')) warn(text, ...rest);
};

export {};
