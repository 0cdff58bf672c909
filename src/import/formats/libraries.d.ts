// The parts that we use of two libraries that come without types.

declare module 'jsonstat-toolkit' {
  interface Category {
    label: string;
    unit: { label?: string; base?: string } | null;
  }
  interface Dimension {
    label: string | null;
    role: string | null;
    id: string[];
    Category(id: string): Category;
  }
  interface Dataset {
    label: string | null;
    note: string[] | null;
    id: string[];
    value: (number | string | null)[];
    Dimension(id: string): Dimension;
  }
  export default function JSONstat(response: object): { Dataset(position: number): Dataset };
}

declare module 'saxen' {
  type Decode = (text: string) => string;
  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): this;
    on(event: 'closeTag', listener: (name: string) => void): this;
    on(event: 'text', listener: (text: string, decode: Decode) => void): this;
    parse(xml: string): void;
  }
}
