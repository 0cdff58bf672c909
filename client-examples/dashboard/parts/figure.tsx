import { type ReactNode, useCallback, useId, useRef, useState } from 'react';
import { type Content, ContentContext } from '../share/content.js';
import { Footer, type Provenance } from '../share/footer.js';
import { IS_EMBED, shows } from '../state/page.js';
import { Notices, type Warning, withSeverity } from './notices.js';

export interface FigureProps extends Provenance {
  title: string;
  /** Whom it is about, where the title leaves that to the view. It is added wherever the figure stands alone. */
  subject?: string;
  warnings?: (Warning[] | undefined)[];
  /** Warnings that the view's first figure shows. They are repeated only if severe, or where this one stands alone. */
  sharedWarnings?: (Warning[] | undefined)[];
  /** Controls that concern this figure alone. */
  tools?: ReactNode;
  footnote?: ReactNode;
  wide?: boolean;
  children?: ReactNode;
}

const flatten = (lists: FigureProps['warnings'] = []) => lists.flatMap((each) => each ?? []);

/** The chart or table inside the figure. It is kept in a ref, as it is new with every render. */
function useContent() {
  const content = useRef<Content>(undefined);
  const [kind, setKind] = useState<'chart' | 'table'>();
  const offer = useCallback((next: Content | undefined) => {
    content.current = next;
    setKind(next && (next.draw ? 'chart' : 'table'));
  }, []);
  return { content, kind, offer };
}

/** The frame of every chart and table: its title, what went wrong, whom to credit, and the ways to take it away. */
export function Figure(props: FigureProps): ReactNode {
  const id = useId();
  const frame = useRef<HTMLElement>(null);
  const { content, kind, offer } = useContent();
  if (!shows(props.name)) return null;

  const { title, subject, subtitle, answers, tools, children } = props;
  const fullTitle = subject ? `${title}: ${subject}` : title;
  const loading = answers.some((answer) => answer.loading);
  const all = [...flatten(props.sharedWarnings), ...flatten(props.warnings)];
  const severe = withSeverity(all, 'SEVERE');
  const milder = (IS_EMBED ? all : flatten(props.warnings)).filter((each) => each.severity !== 'SEVERE');
  return (
    <figure
      ref={frame}
      className={props.wide ? 'card wide' : 'card'}
      aria-labelledby={id}
      aria-busy={loading}
    >
      <figcaption>
        <h2 id={id} aria-level={IS_EMBED ? 1 : undefined}>
          {IS_EMBED ? fullTitle : title}
        </h2>
        {subtitle && <p>{subtitle}</p>}
      </figcaption>
      {tools && <div className="tools">{tools}</div>}
      <Notices errors={answers.flatMap(({ error }) => error ?? [])} warnings={severe} />
      <ContentContext value={offer}>
        {children || (loading && <p className="empty loading">Computing…</p>)}
      </ContentContext>
      <Notices warnings={milder} />
      {props.footnote}
      <Footer
        figure={props}
        title={fullTitle}
        warnings={all}
        kind={kind}
        isReady={!loading}
        frame={() => frame.current!}
        content={() => content.current!}
      />
    </figure>
  );
}
